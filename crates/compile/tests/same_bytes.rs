//! An index depends on its edges alone: not on threads, memory or timing.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fastrand::Rng;
use uptrail_compile::Target;
use uptrail_io::{ErrorKind, Input, Progress, ReadOptions, Resources, Result, Silent};

#[derive(Default)]
struct Spilled(AtomicBool);

impl Progress for Spilled {
    fn note(&self, message: &str) {
        self.0.fetch_or(message.contains("passed through"), Relaxed);
    }
}

/// The index, and whether anything spilled.
fn compile(text: &str, threads: usize, memory: usize) -> Result<(Vec<u8>, bool)> {
    compile_with(text, &ReadOptions::default(), threads, memory)
}

fn compile_with(
    text: &str,
    options: &ReadOptions,
    threads: usize,
    memory: usize,
) -> Result<(Vec<u8>, bool)> {
    let (dir, spilled) = (tempfile::tempdir().unwrap(), Spilled::default());
    let (path, mut resources) = (dir.path().join("index.upt"), Resources::default());
    (resources.memory, resources.temp_dir) = (memory, dir.path().into());
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        let list = uptrail_io::edges::read(
            vec![Input::bytes("rows", text.into())],
            options,
            &resources,
            &Silent,
        )?;
        uptrail_compile::build(list, Target::new(Some(&path), &resources)?, &resources, &spilled)?
            .verify(&Silent)
    })?;
    assert_eq!(std::fs::read_dir(&dir).unwrap().count(), 1);
    Ok((std::fs::read(path).unwrap(), spilled.0.into_inner()))
}

#[test]
fn any_threads_and_any_budget_give_the_same_index() {
    type Spell = fn(&mut Rng, u32) -> String;
    let kinds: [(Spell, Spell); 4] = [
        (|_, node| node.to_string(), |random, _| random.u32(..).to_string()),
        (|_, node| format!("account-{node}"), |_, _| "7".into()),
        (
            |_, node| (node * 997).to_string(),
            |random, _| format!("{}.{}", random.i32(..), random.u8(..)),
        ),
        (
            |_, node| format!("{}{node}", ["", "0"][node as usize % 2]),
            |random, _| (random.i128(..) >> random.u32(8..120)).to_string(),
        ),
    ];
    for (name, value) in kinds {
        let random = &mut Rng::with_seed(1);
        let row = |_| {
            let [a, b] = [(); 2].map(|()| (3000.0 * random.f64().powi(6)) as u32);
            format!("{},{},{}\n", name(random, a), name(random, b), value(random, 0))
        };
        let text: String = (0..120_000).map(row).collect();
        let (expected, spilled) = compile(&text, 1, 1 << 30).unwrap();
        assert!(!spilled);
        assert!(compile(&text, 4, 1 << 30).unwrap() == (expected.clone(), false));
        assert!(compile(&text, 3, 3 << 20).unwrap() == (expected, true));
    }
}

#[test]
fn so_they_do_with_several_values_ends_and_amounts() {
    let random = &mut Rng::with_seed(2);
    let row = |_| {
        let [a, b] = [(); 2].map(|()| (3000.0 * random.f64().powi(6)) as u32);
        let length = random.u32(..) >> random.u32(12..32);
        let amount = random.i128(..) >> random.u32(8..128);
        format!("{a},{b},{},{},{length},{amount}\n", random.u16(..500), random.u8(..3))
    };
    let text: String = (0..60_000).map(row).collect();
    for (values, lasts, has_amount) in
        [("34", false, false), ("3", true, false), ("3", false, true), ("346", true, true)]
    {
        let mut options = ReadOptions::default();
        options.values = values.chars().map(String::from).collect();
        options.duration = lasts.then(|| "5".into());
        options.amount = has_amount.then(|| "6".into());
        options.undirected = has_amount;
        let (expected, _) = compile_with(&text, &options, 1, 1 << 30).unwrap();
        assert!(
            compile_with(&text, &options, 3, 2 << 20).unwrap() == (expected, true),
            "{options:?}"
        );
    }
}

#[test]
fn so_they_do_with_few_labels_and_with_many() {
    let random = &mut Rng::with_seed(3);
    let row = |_| {
        let [a, b] = [(); 2].map(|()| (3000.0 * random.f64().powi(6)) as u32);
        let token = ["USDC", "", "7", "07"][random.usize(..4)];
        format!("{a},{b},{},{},{token},{}\n", random.u16(..500), random.u8(..), random.u32(..700))
    };
    let text: String = (0..60_000).map(row).collect();
    for (columns, lasts) in [("5", false), ("6", true), ("56", false)] {
        let mut options = ReadOptions::default();
        options.values = vec!["3".into()];
        options.label = columns.chars().map(String::from).collect();
        options.duration = lasts.then(|| "4".into());
        options.undirected = lasts;
        let (expected, _) = compile_with(&text, &options, 1, 1 << 30).unwrap();
        let spilled = compile_with(&text, &options, 3, 3 << 20).unwrap();
        assert!(spilled == (expected, true), "{options:?}");
    }
}

#[test]
fn names_that_do_not_fit_say_how_much_would_do() {
    for prefix in ["", "some-long-prefix-"] {
        let text: String =
            (0..150_000).map(|row| format!("{prefix}{row},{prefix}{},1\n", row + 1)).collect();
        let error = compile(&text, 2, 1 << 20).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Memory);
        let message = error.to_string();
        let needed: usize = message
            .split("--memory ")
            .nth(1)
            .unwrap()
            .split("MiB")
            .next()
            .unwrap()
            .parse()
            .unwrap();
        assert!(compile(&text, 2, needed << 20).is_ok(), "{message}");
    }
}
