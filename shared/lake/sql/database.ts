import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { DuckDBInstance } from '@duckdb/node-api';
import pLimit from 'p-limit';
import { makeScratchFolder } from '../../base/scratch-folder.js';
import type { Storage } from '../storage/storage.js';
import { duckdb } from './duckdb.js';
import { MACROS } from './macros.js';
import { Session } from './session.js';

export interface DatabaseLimits {
  memoryMb: number;
  spillMb: number;
  threads: number;
}

/** With Node's own memory and the file cache, these fit a Flex Consumption instance: 2 GB and 0.8 GB of temp disk. */
export const DEFAULT_LIMITS: DatabaseLimits = {
  memoryMb: 800,
  spillMb: 400,
  threads: Math.min(4, availableParallelism()),
};

/** An in-memory DuckDB whose sessions share one memory limit and nothing else. */
export class Database {
  private sessions = 0;
  private sharers = 0;
  private readonly inTurn = pLimit(1);

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly storage: Storage,
    private readonly folder: string,
    readonly limits: DatabaseLimits,
  ) {}

  static async open(storage: Storage, overrides: Partial<DatabaseLimits> = {}): Promise<Database> {
    const limits = { ...DEFAULT_LIMITS, ...overrides };
    const folder = makeScratchFolder();
    const instance = await duckdb.DuckDBInstance.create(':memory:', {
      memory_limit: `${limits.memoryMb}MB`,
      threads: String(limits.threads),
      temp_directory: join(folder, 'spill'),
      max_temp_directory_size: `${limits.spillMb}MB`,
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      enable_external_file_cache: 'false',
      // Reusing freed memory, instead of taking it from the system again, saves a tenth of a large load.
      block_allocator_memory: `${Math.floor(limits.memoryMb / 3)}MB`,
      allocator_background_threads: 'true',
      // Rows that go to their files while still in the processor's cache save a tenth of a partitioned write.
      partitioned_write_flush_threshold: '16384',
    });
    const connection = await instance.connect();
    // The machine's zone and locale must never matter.
    await connection.run(`set global TimeZone = 'UTC'; set global Calendar = 'gregorian'`);
    // DuckDB would take a list of file ranges for a single row, and compare each with every value.
    await connection.run(`set global asof_loop_join_threshold = 0; ${MACROS}`);
    connection.closeSync();
    return new Database(instance, storage, folder, limits);
  }

  async openSession(): Promise<Session> {
    const name = `session_${++this.sessions}`;
    const connection = await this.instance.connect();
    await connection.run(`attach ':memory:' as ${name}; set search_path = '${name}.main,memory.main'`);
    return new Session(connection, this.storage, name, join(this.folder, name));
  }

  async withSession<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const session = await this.openSession();
    try {
      return await work(session);
    } finally {
      await session.close();
    }
  }

  /**
   * Runs work that keeps a second session busy. Each session's own thread computes too, so DuckDB gives up one of its
   * workers meanwhile: with more threads than cores, they spin while waiting for each other.
   */
  async sharingCores<T>(work: () => Promise<T>): Promise<T> {
    if (this.sharers++ === 0) await this.fitThreads();
    try {
      return await work();
    } finally {
      if (--this.sharers === 0) await this.fitThreads();
    }
  }

  private fitThreads(): Promise<void> {
    const threads = (): number => Math.max(1, this.limits.threads - Math.sign(this.sharers));
    return this.inTurn(() => this.withSession((session) => session.run(`set global threads = ${threads()}`)));
  }

  async close(): Promise<void> {
    this.instance.closeSync();
    await rm(this.folder, { recursive: true, force: true });
  }
}
