//! Where values lie along the picture, and ticks at round ones.

use uptrail_io::value::{Bound, DAY, Domain, Hints, Key, ValueType};

use super::subject::roughly;

const SECOND: Key = DAY / 86_400;
/// The seconds between ticks, from one to two weeks.
const CLOCK_STEPS: [Key; 21] = [
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400,
    172_800, 604_800, 1_209_600,
];
const MONTH_STEPS: [i32; 4] = [1, 2, 3, 6];
/// Keys that lie further apart than this are placed as floats.
const WIDEST_EXACT: u128 = 10_u128.pow(36);
/// The most ticks, and the characters of all their labels with the room between them.
const MOST_TICKS: usize = 10;
const LABEL_ROOM: usize = 120;

pub(super) struct Tick {
    /// From 0 at the lowest value to 1 at the highest.
    pub place: f64,
    pub label: String,
    /// The date, under a clock's reading.
    pub date: Option<String>,
}

pub(super) struct Axis<'a> {
    domain: Domain<'a>,
    low: Key,
    high: Key,
}

impl<'a> Axis<'a> {
    /// From the lowest of `keys` to the highest. Infinite ones lie at the ends.
    pub fn new(domain: Domain<'a>, keys: impl Iterator<Item = Key> + Clone) -> Self {
        let finite = keys.filter(|&key| roughly(domain, key).is_finite());
        Self { domain, low: finite.clone().min().unwrap_or(0), high: finite.max().unwrap_or(0) }
    }

    fn is_exact(&self) -> bool {
        self.domain.value_type.is_evenly_spaced() && self.low.abs_diff(self.high) < WIDEST_EXACT
    }

    /// From 0 to 1.
    pub fn place(&self, key: Key) -> f64 {
        match key {
            _ if key < self.low => 0.0,
            _ if key > self.high => 1.0,
            _ if self.low == self.high => 0.5,
            _ if self.is_exact() => (key - self.low) as f64 / (self.high - self.low) as f64,
            _ => self.place_of_float(roughly(self.domain, key)),
        }
    }

    fn place_of_float(&self, value: f64) -> f64 {
        // Halved, so that no difference overflows.
        let [low, high] = [self.low, self.high].map(|key| roughly(self.domain, key) / 2.0);
        if low < high { (value / 2.0 - low) / (high - low) } else { 0.5 }
    }

    pub fn ticks(&self) -> Vec<Tick> {
        let value_type = self.domain.value_type;
        let ticks = match value_type {
            _ if self.low == self.high => Vec::new(),
            _ if !self.is_exact() => self.float_ticks(),
            _ if value_type.is_number() => self.number_ticks(),
            _ => self.time_ticks(),
        };
        let only = || vec![self.tick(self.low, self.domain.show(self.low))];
        if ticks.is_empty() { only() } else { ticks }
    }

    fn tick(&self, key: Key, label: String) -> Tick {
        Tick { place: self.place(key), label, date: None }
    }

    /// The multiples of the first of `steps` that has no more than `most` of them.
    fn multiples(
        &self,
        mut steps: impl Iterator<Item = Key>,
        most: usize,
    ) -> Option<(Key, Vec<Key>)> {
        let step = steps.find(|step| (self.high - self.low) / step < most as Key)?;
        let first = self.low.checked_add((step - self.low.rem_euclid(step)) % step);
        let keys = std::iter::successors(first, |key| key.checked_add(step));
        Some((step, keys.take_while(|&key| key <= self.high).collect()))
    }

    fn number_ticks(&self) -> Vec<Tick> {
        let label = |key| match self.domain.show(key) {
            text if text.contains('.') => text.trim_end_matches('0').trim_end_matches('.').into(),
            text => text,
        };
        let longest =
            [self.low, self.high].map(|key| self.domain.show(key).len()).into_iter().max();
        let most = (LABEL_ROOM / (longest.unwrap_or(0) + 4)).clamp(2, MOST_TICKS);
        let (_, keys) = self.multiples(round_steps(1), most).unwrap_or_default();
        keys.into_iter().map(|key| self.tick(key, label(key))).collect()
    }

    fn float_ticks(&self) -> Vec<Tick> {
        let [low, high] = [self.low, self.high].map(|key| roughly(self.domain, key));
        let least = (high / 2.0 - low / 2.0) / 3.0;
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0].map(|it| it * power).into_iter().find(|&it| it >= least);
        let Some(step) = step.filter(|step| step.is_normal()) else { return Vec::new() };
        let size = low.abs().max(high.abs());
        let label = |value: f64| {
            let digits = |ratio: f64| ratio.log10().ceil().clamp(0.0, 17.0) as usize;
            match (1e-4..1e12).contains(&size) {
                true => format!("{:.*}", digits(1.0 / step), value + 0.0),
                false => format!("{value:.*e}", digits(size / step)),
            }
        };
        let values = (0..MOST_TICKS).map(|nth| ((low / step).ceil() + nth as f64) * step);
        let tick =
            |value| Tick { place: self.place_of_float(value), label: label(value), date: None };
        values.take_while(|&value| value <= high).map(tick).collect()
    }

    fn time_ticks(&self) -> Vec<Tick> {
        let value_type = self.domain.value_type;
        let least = if value_type == ValueType::Date { DAY } else { 1 };
        let fractions = round_steps(1).take_while(|&step| step < SECOND);
        let steps = fractions.chain(CLOCK_STEPS.map(|seconds| seconds * SECOND));
        let most = if self.high - self.low < 5 * SECOND { MOST_TICKS / 2 } else { MOST_TICKS };
        let on_clock = self.multiples(steps.filter(|&step| step >= least), most);
        if let Some(ticks) = on_clock.is_none().then(|| self.month_ticks()).flatten() {
            return ticks;
        }
        let (step, keys) =
            on_clock.or_else(|| self.multiples(round_steps(DAY), most / 2)).unwrap_or_default();
        let mut last_date = String::new();
        let tick = |key| {
            let text = self.domain.show(key);
            let (date, clock) = match text.split_once('T') {
                Some((date, _)) if step >= DAY => return self.tick(key, date.into()),
                Some((date, clock)) => (date, clock.trim_end_matches('Z')),
                None => ("", text.as_str()),
            };
            let minutes = clock.strip_suffix(":00").filter(|_| step >= 60 * SECOND);
            let is_new_date = std::mem::replace(&mut last_date, date.into()) != date;
            Tick {
                date: is_new_date.then(|| date.into()),
                ..self.tick(key, minutes.unwrap_or(clock).into())
            }
        };
        keys.into_iter().map(tick).collect()
    }

    /// At the starts of months or years, if the values are moments of four-digit years.
    fn month_ticks(&self) -> Option<Vec<Tick>> {
        let month_of = |key| {
            let text = Some(self.domain.show(key)).filter(|_| self.domain.value_type.is_time())?;
            let (year, rest) = text.split_once('-')?;
            Some(12 * year.parse::<i32>().ok()? + rest.get(..2)?.parse::<i32>().ok()? - 1)
        };
        let (first, last) = (month_of(self.low)?, month_of(self.high)?);
        let mut steps = MONTH_STEPS.into_iter().chain(round_steps(12).map(|step| step as i32));
        let step = steps.find(|step| (last - first) / step < MOST_TICKS as i32)?;
        let tick = |month: i32| {
            let date = format!("{:04}-{:02}-01", month / 12, month % 12 + 1);
            let key = self.domain.bound(date.as_bytes(), Bound::Min, &Hints::default()).ok()?;
            (key >= self.low).then(|| self.tick(key, date[..if step < 12 { 7 } else { 4 }].into()))
        };
        Some((first..=last).filter(|month| month % step == 0).filter_map(tick).collect())
    }
}

/// 1, 2, 5, 10, 20 and so on, times `unit`.
fn round_steps(unit: Key) -> impl Iterator<Item = Key> {
    let powers = std::iter::successors(Some(unit), |power| power.checked_mul(10));
    powers.flat_map(|power| [1, 2, 5].into_iter().filter_map(move |it| power.checked_mul(it)))
}
