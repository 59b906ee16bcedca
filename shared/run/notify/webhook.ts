import type { AlertSettings } from '../../catalog/settings/alerts.js';
import type { RecordStore } from '../../lake/storage/record-store.js';
import { parseSecretUrl, type Channel } from './channel.js';
import type { Digest } from './digest.js';
import { deliverToWebhook } from './webhook-delivery.js';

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

export function webhookChannel(
  { webhookFormat }: AlertSettings,
  address: string,
  records: RecordStore,
  now: Date,
): Channel {
  return {
    name: 'webhook',
    // Within Teams' 28 KB for a message, and Slack's 3,000 characters for a block.
    limits: { items: 10, detailLength: 450 },
    async send(digest) {
      const url = parseSecretUrl('FREIGHTLAKE_WEBHOOK', address, ['https', 'http']);
      const message = webhookFormatOf(url, webhookFormat) === 'slack' ? slackMessage(digest) : teamsMessage(digest);
      await deliverToWebhook(url, message, records, now);
      return [];
    },
  };
}
