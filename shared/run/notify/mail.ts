import type { TokenCredential } from '@azure/identity';
import type { AlertSettings } from '../../catalog/settings/alerts.js';
import { DELIVERY_TIMEOUT_MS, isLoopback, parseSecretUrl, type Channel } from './channel.js';
import type { Digest } from './digest.js';
import { mailAuth } from './mail-sign-in.js';

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function asText({ items, footer }: Digest): string {
  return [...items.map(({ title, detail }) => `${title}\n${detail}`), footer].join('\n\n');
}

function asHtml({ items, footer }: Digest): string {
  const sections = items.map(
    ({ title, detail }) => `<h3>${escapeHtml(title)}</h3><p>${escapeHtml(detail).replaceAll('\n', '<br>')}</p>`,
  );
  return [...sections, `<hr><p>${escapeHtml(footer)}</p>`].join('\n');
}

export function mailChannel(
  { mailTo, mailFrom }: AlertSettings,
  server: string | undefined,
  credential?: TokenCredential,
): Channel {
  return {
    name: 'mail',
    limits: { items: 500, detailLength: 4000 },
    async send(digest) {
      const url = parseSecretUrl('FREIGHTLAKE_SMTP', server, ['smtp', 'smtps']);
      if (mailTo.length === 0) throw new Error('FREIGHTLAKE_SMTP is set, but alerts.mailTo names nobody.');
      const secure = url.protocol === 'smtps:';
      const auth = await mailAuth(url, credential);
      const { createTransport } = await import('nodemailer');
      const transport = createTransport({
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: Number(url.port || (secure ? 465 : 587)),
        secure,
        auth,
        // A password or a token never crosses a network in the clear.
        requireTLS: auth !== undefined && !isLoopback(url),
        dnsTimeout: DELIVERY_TIMEOUT_MS,
        connectionTimeout: DELIVERY_TIMEOUT_MS,
        greetingTimeout: DELIVERY_TIMEOUT_MS,
        socketTimeout: DELIVERY_TIMEOUT_MS,
      });
      try {
        const { rejected } = await transport.sendMail({
          from: mailFrom ?? mailTo[0],
          to: mailTo,
          subject: digest.subject,
          text: asText(digest),
          html: asHtml(digest),
        });
        return rejected.length > 0 ? [`The mail server refused ${rejected.join(', ')}.`] : [];
      } finally {
        transport.close();
      }
    },
  };
}
