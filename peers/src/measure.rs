//! The time, the peak memory and the output of a process.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::time::Instant;

pub struct Measurement {
    pub seconds: f64,
    pub mebibytes: i64,
    pub output: String,
}

pub fn measure(command: &mut Command) -> io::Result<Measurement> {
    let (start, mut output) = (Instant::now(), String::new());
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    child.stdout.take().map_or(Ok(0), |mut pipe| pipe.read_to_string(&mut output))?;
    // SAFETY: zeros are a valid `rusage`, and both pointers outlive the call.
    let (status, usage) = unsafe {
        let (mut status, mut usage) = (-1, std::mem::zeroed());
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        (status, usage)
    };
    if status != 0 {
        return Err(io::Error::other(format!("{command:?} failed")));
    }
    let (seconds, output) = (start.elapsed().as_secs_f64(), output.trim().into());
    Ok(Measurement { seconds, mebibytes: usage.ru_maxrss >> 10, output })
}
