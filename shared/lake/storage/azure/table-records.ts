import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TableClient, TableEntityResult } from '@azure/data-tables';
import { AZURE_TABLES } from '../azure-names.js';
import { escapeKey } from '../record-keys.js';
import { RECORD_TABLES, type RecordStore, type RecordTable } from '../record-store.js';
import { fromProperties, toProperties } from './entity.js';
import { explained, hasStatus, unlessStatus } from './errors.js';

/** One partition, as only within one does Table Storage keep key order. */
const PARTITION = 'lake';
const PAGE_LIMIT = 1000;
const MOST_ATTEMPTS = 100;
const REMEMBERED_WRITES = 20;

type Entity = TableEntityResult<Record<string, unknown>>;

/** Records in Azure Table Storage. An update is conditional on the ETag that it read. */
export class TableRecordStore implements RecordStore {
  private readonly clients = new Map<RecordTable, TableClient>();

  constructor(private readonly connect: (tableName: string) => TableClient) {}

  async prepare(): Promise<void> {
    await Promise.all(RECORD_TABLES.map((table) => this.ask(table, (client) => client.createTable())));
  }

  async get<T>(table: RecordTable, key: string): Promise<T | undefined> {
    const entity = await this.ask(table, (client) => fetchEntity(client, escapeKey(key)));
    return entity && fromProperties<T>(entity);
  }

  async list<T>(table: RecordTable, limit = Infinity): Promise<T[]> {
    const records: T[] = [];
    async function fetchPages(client: TableClient): Promise<void> {
      for await (const page of client.listEntities().byPage({ maxPageSize: Math.min(limit, PAGE_LIMIT) })) {
        records.push(...page.map((entity) => fromProperties<T>(entity)));
        if (records.length >= limit) return;
      }
    }
    if (limit > 0) await this.ask(table, (client) => unlessStatus([404], fetchPages(client)));
    return records.slice(0, limit);
  }

  async update<T>(table: RecordTable, key: string, change: (current: T | undefined) => T): Promise<T> {
    const rowKey = escapeKey(key);
    const write = randomUUID();
    return this.ask(table, async (client) => {
      for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
        const current = await fetchEntity(client, rowKey);
        // If the answer to our write was lost, the SDK's retry saw a conflict; the change must not apply twice.
        const earlier = String(current?.recentWrites ?? '').split(' ');
        if (current && earlier.includes(write)) return fromProperties<T>(current);

        const record = change(current && fromProperties<T>(current));
        const recentWrites = [write, ...earlier].slice(0, REMEMBERED_WRITES).join(' ');
        const entity = { ...toProperties(record), partitionKey: PARTITION, rowKey, recentWrites };
        try {
          await (current
            ? client.updateEntity(entity, 'Replace', { etag: current.etag })
            : client.createEntity(entity));
          return record;
        } catch (error) {
          if (!hasStatus(error, 404, 409, 412)) throw error;
          if (hasStatus(error, 404)) await client.createTable();
          await sleep(Math.random() * 20 * attempt);
        }
      }
      throw new Error(`The record ${key} in ${table} kept changing through ${MOST_ATTEMPTS} attempts to update it.`);
    });
  }

  async delete(table: RecordTable, key: string): Promise<void> {
    await this.ask(table, (client) => unlessStatus([404], client.deleteEntity(PARTITION, escapeKey(key))));
  }

  private ask<T>(table: RecordTable, work: (client: TableClient) => Promise<T>): Promise<T> {
    const client = this.clients.get(table) ?? this.connect(AZURE_TABLES[table]);
    this.clients.set(table, client);
    return explained(client.url.replace(/\?.*/, ''), () => work(client));
  }
}

function fetchEntity(client: TableClient, rowKey: string): Promise<Entity | undefined> {
  return unlessStatus([404], client.getEntity(PARTITION, rowKey));
}
