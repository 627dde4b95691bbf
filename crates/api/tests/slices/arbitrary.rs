//! Small graphs of every kind that are thick with ties, loops and parallel edges, and questions about them.

use std::ops::Range;

use fastrand::Rng;
use uptrail_api::{Method, Options, Order, ReadOptions};

#[derive(Clone, Copy, PartialEq)]
pub enum Values {
    Integers,
    Decimals,
    Floats,
    Dates,
    Times,
    Big,
}

pub struct Shape {
    pub nodes: u64,
    /// Values stand for the numbers below this.
    pub highest: i64,
    pub values: Values,
    pub parts: bool,
    pub ends: bool,
    pub amounts: Option<Values>,
    pub labels: bool,
    pub undirected: bool,
    pub ignore_case: bool,
}

fn spell(values: Values, number: i64) -> String {
    match values {
        Values::Integers => number.to_string(),
        Values::Decimals => format!("{number}.25"),
        Values::Floats => format!("{:e}", number as f64 * 1e60),
        Values::Dates => format!("{}-01-01", 2000 + number),
        Values::Times => format!("{}-01-01T06:00:00", 2000 + number),
        Values::Big => format!("{number}{}", "0".repeat(45)),
    }
}

impl Shape {
    pub fn arbitrary(random: &mut Rng) -> Self {
        use Values::*;
        let values = random
            .choice([Integers, Integers, Integers, Decimals, Floats, Dates, Times, Big])
            .unwrap();
        Self {
            nodes: random.u64(2..14),
            highest: random.i64(2..12),
            values,
            parts: random.u8(..5) == 0,
            ends: random.u8(..3) == 0,
            amounts: random.choice([None, None, Some(Integers), Some(Big)]).unwrap(),
            labels: random.u8(..3) == 0,
            undirected: random.u8(..6) == 0,
            ignore_case: random.u8(..5) == 0,
        }
    }

    /// Makes later rows of a type that holds the earlier ones too.
    pub fn widen(&mut self, random: &mut Rng) {
        let mut wider = |values| match values {
            Values::Integers => random.choice([Values::Decimals, Values::Big]).unwrap(),
            Values::Dates => Values::Times,
            same => same,
        };
        (self.values, self.amounts) = (wider(self.values), self.amounts.map(&mut wider));
    }

    pub fn value(&self, number: i64) -> String {
        spell(self.values, number)
    }

    fn distance(&self, number: i64) -> String {
        match self.values {
            Values::Dates | Values::Times => format!("{}d", 365 * number),
            Values::Decimals => number.to_string(),
            values => spell(values, number),
        }
    }

    /// Some ids are numbers. The graph may lack it.
    pub fn node(&self, random: &mut Rng) -> String {
        match random.u64(..self.nodes) {
            number if number % 3 == 0 => format!("{}{number}", random.choice(["n", "N"]).unwrap()),
            number => number.to_string(),
        }
    }

    pub fn read(&self) -> ReadOptions {
        let mut read = ReadOptions::default();
        read.values =
            ["value", "seq"][..1 + usize::from(self.parts)].iter().map(|&it| it.into()).collect();
        read.end_value.extend(self.ends.then(|| "until".into()));
        read.amount = self.amounts.map(|_| "amount".into());
        read.label.extend(self.labels.then(|| "kind".into()));
        (read.undirected, read.ignore_case) = (self.undirected, self.ignore_case);
        read
    }

    /// As CSV, with the values of these `numbers`.
    pub fn rows(&self, rows: u64, numbers: Range<i64>, random: &mut Rng) -> String {
        let row = |_| {
            let (source, target, number) =
                (self.node(random), self.node(random), random.i64(numbers.clone()));
            let lasts = random.choice([0, 0, 1, 2, self.highest / 3]).unwrap();
            let [value, end] = [number, number + lasts].map(|it| self.value(it));
            let amount = spell(self.amounts.unwrap_or(Values::Integers), random.i64(1..5));
            let (seq, kind) = (random.u8(..3), random.char('x'..='z'));
            format!("{source},{target},{value},{seq},{end},{amount},{kind}\n")
        };
        ["source,target,value,seq,until,amount,kind\n".into()]
            .into_iter()
            .chain((0..rows).map(row))
            .collect()
    }

    /// A bound for a row of its own, or none.
    pub fn own_bound(&self, random: &mut Rng) -> String {
        if random.bool() { self.value(random.i64(0..self.highest)) } else { String::new() }
    }

    pub fn options(&self, random: &mut Rng) -> Options {
        use Order::*;
        let orders = [
            Increasing,
            NonDecreasing,
            Decreasing,
            NonIncreasing,
            Increasing,
            NonDecreasing,
            UpDown,
            Alternating,
        ];
        let mut options = Options::default();
        options.order = orders[random.usize(..if self.ends { 2 } else { orders.len() })];
        options.method = random.choice([Method::Auto, Method::Search, Method::Sweep]).unwrap();
        let mut sometimes =
            |one_in: u8, below: i64| (random.u8(..one_in) == 0).then(|| random.i64(0..=below));
        let (half, amount) = (self.highest / 2, |it| Some(spell(self.amounts?, it)));
        options.min_value = sometimes(4, half).map(|it| self.value(it));
        options.max_value = sometimes(4, half).map(|it| self.value(half + it));
        options.max_hops = sometimes(5, 4).map(|it| if it == 0 { 300 } else { it as u32 });
        options.min_gap = sometimes(5, half / 3).map(|it| self.distance(it));
        options.max_gap = sometimes(4, half).map(|it| self.distance(half / 3 + it));
        options.max_span =
            sometimes(5, half).map(|it| self.distance(it)).filter(|_| options.order.is_monotone());
        options.min_amount = sometimes(4, 3).and_then(amount);
        options.max_ratio =
            sometimes(6, 1).filter(|_| self.amounts.is_some()).map(|it| (1 + it).to_string());
        options.same_label = self.labels && sometimes(2, 0).is_some();
        if self.labels && sometimes(4, 0).is_some() {
            options.only_label = vec!["x".into(), "y".into(), "w".into()];
        }
        options.avoid = (0..sometimes(3, 3).unwrap_or(0)).map(|_| self.node(random)).collect();
        options
    }
}
