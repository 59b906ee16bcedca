import type { AlertSettings } from '../../catalog/settings/alerts.js';
import { DELIVERY_TIMEOUT_MS, isLoopback, parseSecretUrl, type Channel } from './channel.js';
import type { Digest } from './digest.js';

/** Slack reads `<!channel>` and `<url|label>` as commands unless these three are escaped. */
function escapeSlack(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function slackMessage({ subject, items, footer }: Digest): object {
  const plain = (text: string): object => ({ type: 'plain_text', text: escapeSlack(text), emoji: false });
  return {
    text: escapeSlack(subject),
    mrkdwn: false,
    blocks: [
      ...items.map(({ title, detail }) => ({ type: 'section', text: plain(`${title}\n${detail}`) })),
      { type: 'context', elements: [plain(footer)] },
    ],
  };
}

function teamsMessage({ items, footer }: Digest): object {
  // A TextBlock would render Markdown, links included. A TextRun shows its text as it is.
  const line = (text: string, style: object, spacing = 'None'): object => ({
    type: 'RichTextBlock',
    spacing,
    inlines: [{ type: 'TextRun', text, ...style }],
  });
  const body = [
    ...items.flatMap(({ title, detail }) => [line(title, { weight: 'Bolder' }, 'Medium'), line(detail, {})]),
    line(footer, { isSubtle: true }, 'Medium'),
  ];
  const content = { type: 'AdaptiveCard', version: '1.4', body };
  return { type: 'message', attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }] };
}

export function webhookFormatOf(url: URL, setting: AlertSettings['webhookFormat']): 'slack' | 'teams' {
  if (setting !== 'auto') return setting;
  return /(^|\.)slack\.com$/.test(url.hostname) ? 'slack' : 'teams';
}

export function webhookChannel({ webhookFormat }: AlertSettings, address: string): Channel {
  return {
    name: 'webhook',
    // Within Teams' 28 KB for a message, and Slack's 3,000 characters for a block.
    limits: { items: 10, detailLength: 450 },
    async send(digest) {
      const url = parseSecretUrl('FREIGHTLAKE_WEBHOOK', address, ['https', 'http']);
      if (url.protocol === 'http:' && !isLoopback(url)) throw new Error('FREIGHTLAKE_WEBHOOK must use https.');
      // fetch refuses these too, but quotes the whole address in its error.
      if (url.username || url.password) throw new Error('FREIGHTLAKE_WEBHOOK cannot hold a user name or password.');
      const message = webhookFormatOf(url, webhookFormat) === 'slack' ? slackMessage(digest) : teamsMessage(digest);
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(message),
        redirect: 'manual',
        signal: AbortSignal.timeout(DELIVERY_TIMEOUT_MS),
      }).catch((error: Error) => {
        const code = (error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.name;
        throw new Error(`${url.host} did not answer (${code}).`);
      });
      await response.body?.cancel();
      if (!response.ok) throw new Error(`${url.host} answered ${response.status}.`);
      return [];
    },
  };
}
