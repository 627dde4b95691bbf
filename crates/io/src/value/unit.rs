//! The currency or percent sign that may stand beside a number.

use std::fmt;

/// Units that may touch the digits. Of two that end alike, the longer comes first.
#[rustfmt::skip]
const SIGNS: [&str; 40] = [
    "US$", "AU$", "CA$", "NZ$", "HK$", "NT$", "MX$", "R$", "A$", "C$", "S$", "$", "€", "£", "JP¥",
    "CN¥", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫", "₱", "₴", "₦", "฿", "₿", "円", "元", "zł", "Kč",
    "Fr.", "kr.", "USD", "EUR", "GBP", "CHF", "%",
];

/// Units that could also be a part of an id, such as `PEN7`.
#[rustfmt::skip]
const WORDS: [&str; 73] = [
    "kr", "Ft", "lei", "Rs.", "Rs", "Rp", "RM", "AED", "ARS", "AUD", "BDT", "BGN", "BHD", "BRL",
    "BTC", "CAD", "CLP", "CNY", "COP", "CZK", "DKK", "DZD", "EGP", "ETH", "GEL", "GHS", "HKD",
    "HRK", "HUF", "IDR", "ILS", "INR", "IQD", "IRR", "ISK", "JOD", "JPY", "KES", "KRW", "KWD",
    "KZT", "LKR", "MAD", "MXN", "MYR", "NGN", "NOK", "NZD", "OMR", "PEN", "PHP", "PKR", "PLN",
    "QAR", "RMB", "RON", "RSD", "RUB", "SAR", "SEK", "SGD", "THB", "TND", "TRY", "TWD", "TZS",
    "UAH", "UGX", "UYU", "VND", "XAF", "XOF", "ZAR",
];

/// One of the known units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unit(u8);

impl Unit {
    fn all() -> impl Iterator<Item = (Self, &'static str)> {
        SIGNS.iter().chain(&WORDS).enumerate().map(|(place, name)| (Self(place as u8), *name))
    }

    pub fn name(self) -> &'static str {
        let place = usize::from(self.0);
        SIGNS.get(place).unwrap_or_else(|| &WORDS[place - SIGNS.len()])
    }

    /// The unit that `text` starts or ends with, and the rest of it.
    pub(super) fn split_off(text: &str) -> Option<(Self, &str)> {
        let is_numeric = |byte: &u8| byte.is_ascii_digit() || b".,-+() ".contains(byte);
        if text.as_bytes().iter().all(is_numeric) {
            return None;
        }
        Self::all().find_map(|(unit, name)| {
            let rest = text.strip_prefix(name).or(text.strip_suffix(name))?;
            let may_be_id = usize::from(unit.0) >= SIGNS.len()
                && rest.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
                && !text.ends_with("kr");
            (!may_be_id).then_some((unit, rest))
        })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
