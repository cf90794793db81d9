#!/bin/sh
# Stands in for rustc in the tests of the cache. It logs each call to $MOCK/calls, and writes a
# "program" that prints a checksum of the Rust and the flags that it was given.

case "$1" in
-vV)
    echo version >>"$MOCK/calls"
    echo "rustc $(cat "$MOCK/toolchain/bin/rustc") (mock)"
    exit
    ;;
--print)
    echo "$MOCK/toolchain"
    exit
    ;;
esac

source=$1
flags=
while [ $# -gt 0 ]; do
    case "$1" in
    -o) output=$2 ;;
    --crate-name) crate=$2 ;;
    -C*) flags="$flags $1" ;;
    esac
    shift
done
echo "$crate" >>"$MOCK/calls"

echo '#!/bin/sh' >"$output"
case "$MOCK_FAULT" in
"kill $crate")
    kill -9 "$PPID"
    exit 1
    ;;
"hang $crate")
    exec sleep 60 9>"$MOCK/alive"
    ;;
"full $crate")
    echo "error: could not write output: No space left on device" >&2
    exit 1
    ;;
esac
# All in the first line: like a real executable, the file is not opened again once it has started,
# when the cache is free to remove it.
echo "#!/usr/bin/env -S sh -c 'echo ran $(echo "$flags" | cat - "$source" | cksum)'" >"$output"
chmod +x "$output"
