//! The memory limit that Linux's control groups set, as under systemd, Slurm or a container.
//!
//! `/proc/self/cgroup` names the group of the process in each hierarchy, and `/proc/self/mountinfo`
//! tells which part of a hierarchy is mounted where. The limit of every ancestor holds too.

use std::fs::read;
use std::path::{Component, Path, PathBuf};

use super::number_after;

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

/// The subtree `top` of a hierarchy, seen at `directory`.
struct Mount {
    top: PathBuf,
    directory: PathBuf,
}

/// The least limit on this process, in the file system that begins at `root`.
pub(super) fn limit(root: &Path) -> Option<u64> {
    let memberships = text_of(&root.join("proc/self/cgroup"));
    let mount_table = text_of(&root.join("proc/self/mountinfo"));

    let mut limits = Vec::new();
    for version in [Version::One, Version::Two] {
        let group = memberships.lines().find_map(|line| version.group(line)).unwrap_or("/");
        let mounts = mount_table.lines().filter_map(|line| version.mount(line));
        for mount in mounts.chain([version.usual_mount()]) {
            let directory =
                root.join(mount.directory.strip_prefix("/").unwrap_or(&mount.directory));
            for ancestor in mount.path_to(Path::new(group)).ancestors() {
                limits.extend(version.limit_in(&directory.join(ancestor)));
            }
        }
    }
    limits.into_iter().min()
}

/// Empty if there is no such file. One path that is not UTF-8 must not hide the other lines.
fn text_of(file: &Path) -> String {
    String::from_utf8_lossy(&read(file).unwrap_or_default()).into_owned()
}

fn lists_memory(names: &str) -> bool {
    names.split(',').any(|name| name == "memory")
}

impl Version {
    /// The group in a line `id:controllers:group`, if that hierarchy limits memory.
    fn group(self, line: &str) -> Option<&str> {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let is_wanted = match self {
            Self::One => lists_memory(controllers),
            Self::Two => controllers.is_empty(),
        };
        is_wanted.then_some(group)
    }

    /// The mount in a line `id parent device top directory ... - type source options`.
    fn mount(self, line: &str) -> Option<Mount> {
        let (place, file_system) = line.split_once(" - ")?;
        let is_wanted = match (self, &file_system.split(' ').collect::<Vec<_>>()[..]) {
            (Self::One, ["cgroup", _, options]) => lists_memory(options),
            (Self::Two, ["cgroup2", ..]) => true,
            _ => false,
        };
        let unescape = |path: &str| path.replace("\\040", " ").replace("\\134", "\\").into();
        let mut paths = place.split(' ').skip(3).map(unescape);
        if is_wanted { Some(Mount { top: paths.next()?, directory: paths.next()? }) } else { None }
    }

    fn usual_mount(self) -> Mount {
        let directory = match self {
            Self::One => "/sys/fs/cgroup/memory",
            Self::Two => "/sys/fs/cgroup",
        };
        Mount { top: "/".into(), directory: directory.into() }
    }

    fn limit_in(self, directory: &Path) -> Option<u64> {
        let read = |file, label| number_after(&text_of(&directory.join(file)), label);
        let limits = match self {
            // The statistics also cover ancestors that are not mounted.
            Self::One => [
                read("memory.limit_in_bytes", ""),
                read("memory.stat", "hierarchical_memory_limit "),
            ],
            // Past `memory.high`, a process is slowed almost to a halt.
            Self::Two => [read("memory.max", ""), read("memory.high", "")],
        };
        limits.into_iter().flatten().min()
    }
}

impl Mount {
    /// The way down from the mounted directory to `group`. It is empty if the group lies outside.
    fn path_to<'a>(&self, group: &'a Path) -> &'a Path {
        match group.strip_prefix(&self.top) {
            Ok(path) if !path.components().any(|step| step == Component::ParentDir) => path,
            _ => Path::new(""),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs::{create_dir_all, remove_dir_all, write};

    use super::*;

    /// The limit in a temporary tree with the given files.
    fn limit_with(name: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = std::env::temp_dir().join(format!("krull-{name}-{}", std::process::id()));
        for (path, text) in files {
            let path = root.join(path);
            create_dir_all(path.parent().unwrap()).unwrap();
            write(path, text).unwrap();
        }
        let found = limit(&root);
        remove_dir_all(root).unwrap();
        found
    }

    #[test]
    fn an_ancestor_binds_under_systemd() {
        let files = [
            ("proc/self/cgroup", "0::/user.slice/app.slice/run:1.scope\n"),
            ("sys/fs/cgroup/user.slice/memory.max", "5000\n"),
            ("sys/fs/cgroup/user.slice/app.slice/memory.max", "max\n"),
            ("sys/fs/cgroup/user.slice/app.slice/run:1.scope/memory.max", "7000\n"),
            ("sys/fs/cgroup/user.slice/other.slice/memory.max", "10\n"),
        ];
        assert_eq!(limit_with("systemd", &files), Some(5000));
    }

    #[test]
    fn version_one_is_found_where_it_is_mounted() {
        let files = [
            ("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/slurm/job_7/step_0\n0::/\n"),
            ("proc/self/mountinfo", "3 2 0:9 / /my\\040groups rw shared:5 - cgroup x rw,memory\n"),
            ("my groups/memory.limit_in_bytes", "9223372036854771712\n"),
            ("my groups/other/memory.limit_in_bytes", "10\n"),
            ("my groups/slurm/job_7/memory.limit_in_bytes", "4000\n"),
            ("my groups/slurm/job_7/step_0/memory.limit_in_bytes", "3000\n"),
        ];
        assert_eq!(limit_with("slurm", &files), Some(3000));
    }

    #[test]
    fn a_container_sees_only_its_subtree() {
        let files = [
            ("proc/self/cgroup", "0::/docker/abc/job\n"),
            ("proc/self/mountinfo", "3 2 0:9 /docker/abc /sys/fs/cgroup rw - cgroup2 cgroup rw\n"),
            ("sys/fs/cgroup/memory.max", "6000\n"),
            ("sys/fs/cgroup/job/memory.high", "2000\n"),
        ];
        assert_eq!(limit_with("container", &files), Some(2000));
    }

    #[test]
    fn the_root_counts_without_proc_and_max_is_no_limit() {
        assert_eq!(limit_with("bare", &[("sys/fs/cgroup/memory.max", "900\n")]), Some(900));
        assert_eq!(limit_with("unlimited", &[("sys/fs/cgroup/memory.max", "max\n")]), None);
    }
}
