//! Asks the system how much memory is left.

/// How many bytes this process can still get, if the system tells.
pub(crate) fn available_memory() -> Option<usize> {
    let number_after = |file: &str, key: &str| -> Option<u64> {
        let text = std::fs::read_to_string(file).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
    };
    let kilobytes = |file, key| number_after(file, key).map(|n| n.saturating_mul(1024));
    let left = |limit: Option<u64>, used: Option<u64>| Some(limit?.saturating_sub(used?));
    let (limits, status) = ("/proc/self/limits", "/proc/self/status");
    let resident = kilobytes(status, "VmRSS:");
    [
        kilobytes("/proc/meminfo", "MemAvailable:"),
        left(number_after("/sys/fs/cgroup/memory.max", ""), resident),
        left(number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""), resident),
        left(number_after(limits, "Max address space"), kilobytes(status, "VmSize:")),
        left(number_after(limits, "Max data size"), kilobytes(status, "VmData:")),
    ]
    .into_iter()
    .flatten()
    .min()
    .map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX))
}
