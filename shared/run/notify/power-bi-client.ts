import type { TokenCredential } from '@azure/identity';
import type { RefreshSettings } from '../../catalog/settings/power-bi.js';

const SCOPE = 'https://analysis.windows.net/powerbi/api/.default';
const TIMEOUT_MS = 30_000;

export interface PowerBiService {
  url: string;
  credential: TokenCredential;
}

export interface RefreshHistoryEntry {
  /** `Unknown` while it runs; then `Completed`, `Failed`, `Disabled` or `Cancelled`. */
  status: string;
  startTime: string;
  serviceExceptionJson?: string;
}

async function publicService(): Promise<PowerBiService> {
  const { DefaultAzureCredential } = await import('@azure/identity');
  return { url: 'https://api.powerbi.com', credential: new DefaultAzureCredential() };
}

/** The two calls of Power BI's REST API that a refresh needs. It signs in only when one is made. */
export class RefreshClient {
  constructor(
    private readonly model: RefreshSettings,
    private service?: PowerBiService,
  ) {}

  async start(): Promise<void> {
    await this.call('', { method: 'POST', body: JSON.stringify({ notifyOption: 'NoNotification' }) });
  }

  async latest(): Promise<RefreshHistoryEntry | undefined> {
    const history = JSON.parse(await this.call('?$top=1', {})) as { value: RefreshHistoryEntry[] };
    return history.value[0];
  }

  private async call(query: string, request: RequestInit): Promise<string> {
    const { url, credential } = (this.service ??= await publicService());
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const access = await credential.getToken(SCOPE, { abortSignal: signal });
    if (!access) throw new Error('Signing in to Power BI gave no token.');
    const { workspaceId, datasetId } = this.model;
    const response = await fetch(`${url}/v1.0/myorg/groups/${workspaceId}/datasets/${datasetId}/refreshes${query}`, {
      ...request,
      headers: { authorization: `Bearer ${access.token}`, 'content-type': 'application/json' },
      signal,
    });
    const body = await response.text();
    if (!response.ok) throw new Error(`Power BI answered ${response.status}. ${body.slice(0, 500)}`.trim());
    return body;
  }
}
