import { messageOf, PermanentError, hasCode } from '../../../base/errors.js';

function statusOf(error: unknown): number {
  return Number((error as { statusCode?: unknown } | undefined)?.statusCode);
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return statuses.includes(statusOf(error));
}

/** The operation's result, or undefined if the service answered with one of these statuses. */
export async function unlessStatus<T>(statuses: number[], operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (hasStatus(error, ...statuses)) return undefined;
    throw error;
  }
}

const SIGN_IN_ERRORS = /^(CredentialUnavailable|Authentication|AggregateAuthentication|AuthenticationRequired)Error$/;

/** Turns an SDK's error into one that says what to do, and whether trying again can help. */
export function explainAzureError(error: unknown, location: string): unknown {
  const detail = messageOf(error).split('\n')[0]?.trim() || `status ${statusOf(error)}`;
  const options = { cause: error };
  if (hasStatus(error, 429, 503)) {
    return new Error(`${location} is throttling requests, and retries did not help. Run again shortly.`, options);
  }
  if (hasStatus(error, 401, 403)) {
    return new PermanentError(
      `${location} refused access (${detail}). Check the key and the account's firewall, or give this identity the ` +
        'roles Storage Blob Data Contributor and Storage Table Data Contributor.',
      options,
    );
  }
  if (error instanceof Error && SIGN_IN_ERRORS.test(error.name)) {
    // Not permanent: a managed identity's endpoint can be slow to come up.
    return new Error(
      `Could not sign in to ${location}. Run "az login", or in Azure set AZURE_CLIENT_ID to the client id of ` +
        `the app's identity. (${detail})`,
      options,
    );
  }
  if (hasCode(error, 'InvalidHeaderValue') && /API version/.test(detail)) {
    return new PermanentError(`Start Azurite with --skipApiVersionCheck, as "npm run azurite" does.`, options);
  }
  if (hasCode(error, 'ECONNREFUSED') && /^https?:\/\/(127\.0\.0\.1|localhost|\[::1\])[:/]/.test(location)) {
    return new Error(`Azurite is not running at ${location}. Start it with "npm run azurite".`, options);
  }
  if (hasCode(error, 'ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'ETIMEDOUT', 'ENETUNREACH')) {
    return new Error(`Cannot reach ${location} (${detail}). Check the account's name and the network.`, options);
  }
  if (error instanceof Error && ['RestError', 'AbortError'].includes(error.name)) {
    return new Error(`A request to ${location} failed: ${detail}`, options);
  }
  return error;
}

export async function explained<T>(location: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explainAzureError(error, location);
  }
}
