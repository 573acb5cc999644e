//! The kernel's time and memory, against the work that it charges.
//!
//! A loop that does not pay takes long within a small budget. The mutator makes lists long and numbers
//! large, and the fuzzer keeps each input that is dearer by the unit than any before it.

#![no_main]

use std::hint::black_box;

use fastrand::Rng;
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use peak_alloc::PeakAlloc;
use rustix::time::{ClockId, clock_gettime};
use serde_json::Value;
use sizecert_certs::Certificate;
use sizecert_fuzz::seal;
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Budget, check};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Tried in turn, until one is enough. A cheap input is thus held to a small budget.
const BUDGETS: [u64; 3] = [1 << 14, 1 << 17, 1 << 20];
/// Work that is linear in the certificate is not charged.
const UNITS_PER_BYTE: u64 = 32;
/// The code is instrumented, and some ten times slower than a release build.
const MOST_NANOSECONDS_PER_UNIT: u64 = 400;
/// This counts the room that a growing list has reserved and not yet touched.
const MOST_BYTES_PER_UNIT: u64 = 8;

struct Cost {
    nanoseconds: u64,
    bytes: u64,
    ran_out: bool,
}

fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::decode(&seal(bytes)) else { return };
    for budget in BUDGETS {
        let units = budget + UNITS_PER_BYTE * bytes.len() as u64;
        let cost = measure(&certificate, budget);
        assert!(
            cost.bytes <= MOST_BYTES_PER_UNIT * units,
            "{} bytes for {units} units",
            cost.bytes
        );
        // One slow run may be the machine's fault.
        let is_slow = |cost: &Cost| cost.nanoseconds > MOST_NANOSECONDS_PER_UNIT * units;
        let stays_slow = is_slow(&cost) && (0..3).all(|_| is_slow(&measure(&certificate, budget)));
        assert!(!stays_slow, "{} ns for {units} units", cost.nanoseconds);
        reward::<0>(8 * cost.bytes / (MOST_BYTES_PER_UNIT * units));
        reward::<1>(8 * cost.nanoseconds / (MOST_NANOSECONDS_PER_UNIT * units));
        if !cost.ran_out {
            return;
        }
    }
});

fn measure(certificate: &Certificate, budget: u64) -> Cost {
    let now = || {
        let time = clock_gettime(ClockId::ThreadCPUTime);
        time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64
    };
    HEAP.reset_peak_usage();
    let (before, start) = (HEAP.current_usage(), now());
    let result = check(certificate, Budget::new(budget));
    Cost {
        nanoseconds: now() - start,
        bytes: HEAP.peak_usage().saturating_sub(before) as u64,
        ran_out: result.is_err_and(|reject| reject.fault == Fault::WorkLimit),
    }
}

/// Each eighth of a limit is a branch of its own, so coverage grows with the cost.
#[inline(never)]
fn reward<const MEASURE: u8>(eighths: u64) {
    macro_rules! branches {
        ($($step:literal)*) => { $(if eighths > $step { black_box((MEASURE, $step)); })* };
    }
    branches!(0 1 2 3 4 5 6);
}

fuzz_mutator!(|data: &mut [u8], size: usize, room: usize, seed: u32| {
    let mut rng = Rng::with_seed(seed.into());
    if rng.u8(..4) > 0
        && let Ok(certificate) = Certificate::decode(&seal(&data[..size]))
        && let Some(bytes) = inflate(&certificate, &mut rng)
        && bytes.len() <= room
    {
        data[..bytes.len()].copy_from_slice(&bytes);
        return bytes.len();
    }
    fuzzer_mutate(data, size, room)
});

/// Goes down from the root at random, and makes what it stops at longer, larger or infinite.
fn inflate(certificate: &Certificate, rng: &mut Rng) -> Option<Vec<u8>> {
    let mut json = serde_json::to_value(certificate).ok()?;
    let times = 1 << rng.u32(1..10);
    let mut value = &mut json[if rng.u8(..4) > 0 { "proof" } else { "statement" }];
    loop {
        if value.get("Max").is_some() && rng.u8(..4) == 0 {
            *value = "Infinity".into();
            break;
        }
        match value {
            Value::Object(fields) => {
                let index = rng.choice(0..fields.len())?;
                value = fields.values_mut().nth(index)?;
            }
            Value::Array(items) => {
                let index = rng.choice(0..items.len())?;
                if rng.u8(..3) == 0 {
                    repeat(items, index, times, rng)?;
                    break;
                }
                value = &mut items[index];
            }
            _ => {
                *value = value.as_u64()?.max(1).checked_mul(times as u64)?.into();
                break;
            }
        }
    }
    Some(serde_json::from_value::<Certificate>(json).ok()?.encode())
}

/// Copies go before the last item or after it, so that the indices of the others still hold.
fn repeat(items: &mut Vec<Value>, index: usize, times: usize, rng: &mut Rng) -> Option<()> {
    const MOST_TEXT: usize = 1 << 18;
    let end = items.len() - usize::from(rng.bool());
    let item = items[index].clone();
    (item.to_string().len() * times <= MOST_TEXT)
        .then(|| _ = items.splice(end..end, vec![item; times]))
}
