import type { Receipt, ReceiptLine } from '../domain/checkout.js';

const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });

export function formatReceipt({ orderId, customer, lines, totalCents }: Receipt): string {
  const width = Math.max(32, ...lines.map(({ label }) => label.length));
  const row = ({ label, cents }: ReceiptLine) => `  ${label.padEnd(width)} ${dollars.format(cents / 100).padStart(12)}`;
  const total = row({ label: 'Total', cents: totalCents });
  return [`Order ${orderId} for ${customer}`, ...lines.map(row), `  ${'-'.repeat(total.length - 2)}`, total].join('\n');
}
