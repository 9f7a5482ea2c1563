//! The prompt, as it is used through a pseudo-terminal. Each step waits for the output of the one
//! before, so nothing depends on speed.

#![cfg(target_os = "linux")]
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// Only a failing test waits this long.
const GIVE_UP: Duration = Duration::from_secs(120);
const TERMINALS: [&str; 2] = ["xterm", "dumb"];
/// Prints 1001, and then works until it is stopped.
const ENDLESS: &str = "1000 + 1; update(1/(1 - x*y - tan(x + y + z)), 400)\n";

#[derive(Clone, Copy)]
enum Results {
    OnScreen,
    InFile,
}

struct Terminal {
    program: Child,
    keyboard: File,
    output: Receiver<Vec<u8>>,
    screen: Vec<u8>,
    /// How much of the screen has been matched.
    seen: usize,
    home: PathBuf,
}

/// The user's end of a new pseudo-terminal, and the program's.
fn pseudo_terminal() -> (File, File) {
    let open = |path: &str| {
        File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path).unwrap()
    };
    let (user, mut number) = (open("/dev/ptmx"), 0u32);
    // SAFETY: the descriptor is open, and `TIOCGPTN` writes one unsigned integer.
    unsafe {
        assert_eq!(libc::unlockpt(user.as_raw_fd()), 0);
        assert_eq!(libc::ioctl(user.as_raw_fd(), libc::TIOCGPTN, &mut number), 0);
    }
    (user, open(&format!("/dev/pts/{number}")))
}

impl Terminal {
    /// Starts the program with a home folder of its own, and waits for the prompt.
    fn start(test: &str, kind: &str, results: Results, options: &[&str]) -> Self {
        let folder = format!("{test}-{kind}-{}", std::process::id());
        let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
        fs::create_dir_all(&home).unwrap();

        let (keyboard, device) = pseudo_terminal();
        let stdout = match results {
            Results::OnScreen => device.try_clone(),
            Results::InFile => File::create(home.join("results")),
        };
        let mut command = Command::new(env!("CARGO_BIN_EXE_krull"));
        command.args(options).env("TERM", kind).env("HOME", &home);
        command.stdin(device.try_clone().unwrap()).stdout(stdout.unwrap()).stderr(device);
        // SAFETY: both calls are safe between `fork` and `exec`. They make the terminal the one that
        // controls the program, so that Ctrl-C reaches it.
        unsafe {
            command.pre_exec(|| {
                if libc::setsid() < 0 || libc::ioctl(0, libc::TIOCSCTTY, 0) < 0 {
                    return Err(io::Error::last_os_error());
                }
                Ok(())
            });
        }
        let program = command.spawn().unwrap();

        let (sender, output) = mpsc::channel();
        let mut display = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = display.read(&mut chunk) {
                let _ = sender.send(chunk[..length].to_vec());
            }
        });
        let mut terminal = Self { program, keyboard, output, screen: Vec::new(), seen: 0, home };
        terminal.expect("Ctrl-D leaves").expect("> ");
        terminal
    }

    fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.keyboard.write_all(keys.as_ref()).unwrap();
        self
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        loop {
            let mut places = self.screen[self.seen..].windows(text.len());
            if let Some(place) = places.position(|place| place == text.as_bytes()) {
                self.seen += place + text.len();
                return self;
            }
            match self.output.recv_timeout(GIVE_UP) {
                Ok(chunk) => self.screen.extend(chunk),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.screen)),
            }
        }
    }

    /// Waits for `text`, and for the prompt after it.
    #[track_caller]
    fn answers(&mut self, text: &str) -> &mut Self {
        self.expect(text).expect("> ")
    }

    /// Presses `keys` that end the program, and reads the screen to its end.
    fn leave(&mut self, keys: &str) {
        self.press(keys);
        while let Ok(chunk) = self.output.recv_timeout(GIVE_UP) {
            self.screen.extend(chunk);
        }
        assert!(self.program.wait().unwrap().success());
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.home.join(name)).unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.program.kill();
        let _ = self.program.wait();
        let _ = fs::remove_dir_all(&self.home);
    }
}

#[test]
fn an_open_bracket_continues_and_an_error_ends_only_its_line() {
    for kind in TERMINALS {
        let mut terminal = Terminal::start("continuation", kind, Results::OnScreen, &[]);
        terminal.press("a = (600 +\n66); a\n").answers("666");
        terminal.press("1/0\n").answers("error[undefined]");
        terminal.press("(a +\n\n").answers("error[syntax]");
        terminal.press("a + 111\n").answers("777").leave("\x04");
    }
}

#[test]
fn ctrl_c_stops_the_computation_and_keeps_the_values() {
    for kind in TERMINALS {
        let mut terminal = Terminal::start("interrupt", kind, Results::OnScreen, &[]);
        terminal.press("a = 6*37; a\n").answers("222");
        terminal.press(ENDLESS).expect("1001").expect("MiB, degree");
        terminal.press("\x03").answers("error[cancelled]");
        terminal.press("2*a\n").answers("444").leave("quit\n");
        assert_eq!(terminal.screen.contains(&0x1b), kind != "dumb");
    }
}

#[test]
fn tab_completes_functions_and_names() {
    let mut terminal = Terminal::start("completion", "xterm", Results::OnScreen, &[]);
    terminal.press("velocity = 2 + 4; 37*velocity\n").answers("222");
    terminal.press("factori\tveloc\t)\n").answers("720").leave("\x04");
}

#[test]
fn lines_that_come_early_are_all_run() {
    for kind in TERMINALS {
        let mut terminal = Terminal::start("early", kind, Results::OnScreen, &["--time-limit=2"]);
        terminal.press(format!("{ENDLESS}a = 6*37\n")).expect("1001");
        terminal.press("2*a\n3*a\n4*a\n").expect("error[limit]");
        terminal.expect("444").expect("666").answers("888").leave("\x04");
    }
}

#[test]
fn a_byte_that_is_not_utf8_is_an_error_of_its_line() {
    for kind in TERMINALS {
        let mut terminal = Terminal::start("encoding", kind, Results::OnScreen, &[]);
        terminal.press("a = 6*37; a\n").answers("222");
        terminal.press(b"a = 1 + \xff\n").answers("error[syntax]");
        terminal.press("2*a\n").answers("444").leave("quit\n");
    }
}

#[test]
fn redirected_output_has_only_results_and_history_is_kept() {
    for kind in TERMINALS {
        let mut terminal = Terminal::start("redirected", kind, Results::InFile, &[]);
        terminal.press("6*37\n1/0\n2^10\n").answers("error[undefined]").leave("quit\n");
        assert_eq!(terminal.file("results"), "222\n1024\n");
        assert!(terminal.file(".krull_history").contains("6*37\n1/0\n2^10\n"));
    }
}
