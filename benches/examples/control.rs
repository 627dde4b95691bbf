//! `control THREADS`: a few seconds of work that is perfectly parallel, to set projections against.

use std::hint::black_box;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

const PIECES: u64 = 30_000;
const STEPS: u64 = 100_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let threads: usize = std::env::args().nth(1).ok_or("usage: control THREADS")?.parse()?;
    let next = AtomicU64::new(0);
    let work = || {
        while next.fetch_add(1, Relaxed) < PIECES {
            (0..STEPS).fold(1_u64, |state, step| black_box(state.wrapping_mul(31) ^ step));
        }
    };
    std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(work))));
    Ok(())
}
