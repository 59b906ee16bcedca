const DOLLARS = 'USD CAD AUD NZD SGD HKD MXN BRL TWD ARS CLP COP UYU DOP JMD TTD BSD BBD BZD BND FJD NAD XCD LRD GYD';
const RUPEES = 'INR PKR LKR NPR MUR SCR';

/** The currencies that a sign can stand for. */
const CURRENCIES: Record<string, string> = {
  ...{ $: DOLLARS, US$: 'USD', U$: 'USD', C$: 'CAD NIO', CA$: 'CAD', A$: 'AUD', AU$: 'AUD', NZ$: 'NZD', S$: 'SGD' },
  ...{ SG$: 'SGD', HK$: 'HKD', MX$: 'MXN', R$: 'BRL', NT$: 'TWD', '€': 'EUR', '£': 'GBP EGP GIP LBP SYP SDG' },
  ...{ '¥': 'JPY CNY', 'JP¥': 'JPY', 'CN¥': 'CNY', '₹': 'INR', RS: RUPEES, '₨': RUPEES, ZŁ: 'PLN' },
  ...{ KR: 'SEK NOK DKK ISK', '₩': 'KRW', '₽': 'RUB', '₺': 'TRY', '₫': 'VND', '₱': 'PHP', '₦': 'NGN', '₪': 'ILS' },
  ...{ '฿': 'THB', '₴': 'UAH', '₸': 'KZT', '৳': 'BDT', '₵': 'GHS' },
};

/** Undefined for a sign that is not known here. */
function currenciesOf(sign: string): string[] | undefined {
  return /^[A-Z]{3}$/.test(sign) ? [sign] : CURRENCIES[sign]?.split(' ');
}

export function mayStandFor(sign: string, currency: string): boolean {
  return currenciesOf(sign)?.includes(currency) ?? !Object.values(CURRENCIES).some((codes) => codes.includes(currency));
}

/** Beside `A$`, a bare `$` is another dollar, unless the reporting currency says otherwise. */
export function areOneCurrency(signs: readonly string[], reporting: string | undefined): boolean {
  const candidates = reporting ? [reporting] : signs.includes('$') ? ['USD'] : (currenciesOf(signs[0] ?? '') ?? []);
  return (
    signs.length < 2 || candidates.some((currency) => signs.every((sign) => currenciesOf(sign)?.includes(currency)))
  );
}
