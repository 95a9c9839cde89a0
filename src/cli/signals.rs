//! Turns Ctrl-C, SIGTERM and SIGHUP into a request to stop, so that a study keeps its best.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::time::{Duration, Instant};

use super::stderr::note;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED_EXIT_CODE: i32 = 130;
/// `timeout` signals the program and then its whole group. A repeat this soon is no second request.
const ECHO_TIME: Duration = Duration::from_millis(300);

static IS_STOP_ASKED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub(super) fn is_stop_asked() -> bool {
    IS_STOP_ASKED.load(Ordering::Relaxed)
}

/// From now on only a second Ctrl-C ends the program at once. A signal that is ignored stays so.
pub(super) fn catch() {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        #[cfg(unix)]
        if let Err(error) = unix::catch_termination() {
            note(format_args!(
                "warning: SIGTERM will not keep the best result: {error}"
            ));
        }
        if let Err(error) = catch_ctrl_c() {
            note(format_args!(
                "warning: Ctrl-C will not keep the best result: {error}"
            ));
        }
    });
}

fn catch_ctrl_c() -> Result<(), ctrlc::Error> {
    let mut first = None;
    let caught = ctrlc::try_set_handler(move || {
        IS_STOP_ASKED.store(true, Ordering::Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO_TIME {
            std::process::exit(INTERRUPTED_EXIT_CODE);
        }
    });
    match caught {
        // This is how it says that the signal is ignored, as in a script's background job.
        Err(ctrlc::Error::MultipleHandlers) => Ok(()),
        other => other,
    }
}

#[cfg(unix)]
mod unix {
    use std::ffi::c_int;
    use std::io::{self, IsTerminal};

    use signal_hook::consts::{SIGHUP, SIGTERM};

    pub(super) fn catch_termination() -> io::Result<()> {
        for signal in [SIGTERM, SIGHUP] {
            if !may_be_ignored(signal) {
                signal_hook::flag::register(signal, super::IS_STOP_ASKED.clone())?;
            }
        }
        Ok(())
    }

    /// Only Linux tells without unsafe code. Elsewhere `nohup` shows in that it never leaves the
    /// output on a terminal.
    fn may_be_ignored(signal: c_int) -> bool {
        match ignored_mask() {
            Some(mask) => mask & (1 << (signal - 1)) != 0,
            None => signal == SIGHUP && !io::stdout().is_terminal(),
        }
    }

    fn ignored_mask() -> Option<u128> {
        let status = std::fs::read("/proc/self/status").ok()?;
        let status = String::from_utf8_lossy(&status);
        let mask = status
            .lines()
            .find_map(|line| line.strip_prefix("SigIgn:"))?;
        u128::from_str_radix(mask.trim(), 16).ok()
    }
}
