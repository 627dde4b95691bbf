//! Brings the keys of two columns to one scale, so that they can be compared.

use super::key::ValueType;

impl ValueType {
    /// The narrowest type that holds the values of both, if they can be compared at all.
    pub(crate) fn join(self, other: Self) -> Option<Self> {
        use ValueType::*;
        Some(match (self, other) {
            _ if self == other => self,
            (Integer | Decimal { scale: 0 }, BigInteger) => BigInteger,
            (BigInteger, Integer | Decimal { scale: 0 }) => BigInteger,
            (BigInteger, _) | (_, BigInteger) => return None,
            (Integer, Decimal { scale }) | (Decimal { scale }, Integer) => Decimal { scale },
            (Decimal { scale }, Decimal { scale: finer }) => Decimal { scale: scale.max(finer) },
            _ if self.is_number() && other.is_number() => Float64,
            (Date, time @ Time { zoned: false, .. }) | (time @ Time { zoned: false, .. }, Date) => {
                time
            }
            (
                Time { zoned, fine, implied_utc },
                Time { zoned: also, fine: finer, implied_utc: too },
            ) if zoned == also => {
                Time { zoned, fine: fine || finer, implied_utc: implied_utc && too }
            }
            _ if self.is_span() && other.is_span() => Duration,
            _ => return None,
        })
    }
}
