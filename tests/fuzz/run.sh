#!/bin/sh
# Seeds and runs the fuzz targets, one for each processor at a time: run.sh BUILD LIMIT [TARGET...]
# LIMIT has the options that end libFuzzer's run. Corpora, logs and findings are kept in BUILD/fuzz.
set -eu
build=$1 limit=$2
shift 2
[ $# -gt 0 ] || set -- detect smf smf-lengths smf-ftp-block smf-ftp-record smf-no-lengths \
    odd-lengths monwrite monreader monitor-records linux terse xmit vmarc copyfile-pack zip tar \
    gzip zstd rdws ftp-blocks csv json patterns site scenario xml reports
work=$build/fuzz
seeds=$work/seeds
rm -rf "$seeds"
mkdir -p "$seeds/detect" "$work/extracts"

# seed TARGET NAME: standard input becomes a seed of that target, and of `detect`.
seed() {
    mkdir -p "$seeds/$1"
    tee "$seeds/$1/$2" > "$seeds/detect/$2"
}

# wrapped INPUT TARGET FORM...
wrapped() {
    input=$1 target=$2
    shift 2
    for form; do "$build/tests/bench/wrap" "$form" < "$input" | seed "$target" "$form"; done
}

smf=$work/seed.smf monitor=$work/seed.mon
head -c 7300 samples/synthetic.smf > "$smf"
"$build/zpcie" extract samples/synthetic.mon -o "$work/extracts"
cat "$work"/extracts/*.mon | head -c 7000 > "$monitor"
seed monitor-records bare < "$monitor"
cat "$work"/extracts/*.mon | tail -c +11000 | head -c 5000 | seed monitor-records events
head -c 24576 samples/synthetic.mon | seed monwrite monwrite
{ printf '\342\302\0\0\11\0\0\0\11\0\17\377'; tail -c +4097 samples/synthetic.mon | head -c 4096; } |
    seed monreader monreader
wrapped "$smf" smf rdw blocks extended-blocks
wrapped "$smf" smf-lengths lengths
wrapped "$smf" smf-ftp-block ftp-blocks
wrapped "$smf" smf-ftp-record ftp-records
wrapped "$smf" smf-no-lengths no-lengths
wrapped "$smf" terse terse-pack terse-spack fixed-terse-spack
wrapped "$smf" xmit xmit fixed-xmit
wrapped "$smf" vmarc vmarc-lzw vmarc-s2 vmarc-stored fixed-vmarc-s2
wrapped "$smf" copyfile-pack copyfile-pack fixed-copyfile-pack
wrapped "$smf" compressed bzip2 xz
for form in gz:gzip zst:zstd; do
    "$build/zpcie" convert samples/synthetic.smf --pfid 20 -o "$work/rows.csv.${form%:*}"
    seed "${form#*:}" "rows.${form%:*}" < "$work/rows.csv.${form%:*}"
    wrapped "$smf" "${form#*:}" "${form#*:}"
done
for form in 'rdws:\20\4\0\0' 'ftp-blocks:\200\20\0'; do
    for block in 0 1 2 3 4 5; do
        # shellcheck disable=SC2059
        printf "${form#*:}"
        dd if=samples/synthetic.mon bs=4096 skip="$block" count=1 status=none
    done | seed "${form%:*}" "monwrite-${form%:*}"
done
wrapped "$smf" zip zip
wrapped "$smf" tar tar
{ printf '\0\0\20\0'; head -c 4096 "$smf"; printf '\0\0\14\204'; tail -c +4097 "$smf"; } | seed odd-lengths chunks
for _ in 1 2 3; do printf '\0\16'; head -c 18 "$smf" | tail -c 14; done | seed odd-lengths short
seed linux lines < tests/cli/stored/1.linux
for format in csv json jsonl; do
    "$build/zpcie" convert samples/synthetic.smf samples/synthetic.mon --pfid 20,100,120,300,600 \
        --to 2026-02-01T23:05 -f "$format" | seed "${format%l}" "$format"
    "$build/zpcie" convert samples/synthetic.smf --pfid 20,301 -f "$format" | seed patterns "$format"
done
cp -r "$seeds/detect" "$seeds/reports"
seed site adapters < samples/adapters.csv
printf 'Title\nsystem;machine\nSYSA;"CEC 1"\n' | iconv -t UTF-16 | seed site systems

printf '%s\n' 'grow SYSA 20%' 'add 2 like 3931-45A01:140/1 # new' 'move SYSB from 3931-45A01:17C to new1' \
    'connect SYSC to 1A0' 'speed 1A0 10; lose 1B4' 'move SYSA to machine 9175-77B01' 'remove SYSD' balance \
    'new APP 200 on NETA starting 2026-05-01' 'replace 3931-45A01 with z17 at 25' |
    seed scenario changes
seed xml report < tests/fuzz/report.xml

# shellcheck disable=SC2016
printf '%s\n' "$@" | xargs -P "${FUZZ_JOBS:-$(nproc)}" -I '{}' sh -c '
    work=$1 target=$2
    mkdir -p "$work/corpus/$target"
    if FUZZ_TARGET=$target "$work/fuzzer" $3 -timeout=60 -max_len=32768 \
        -artifact_prefix="$work/$target-" "$work/corpus/$target" "$work/seeds/$target" \
        2> "$work/$target.log"; then
        echo "$target: $(tail -n 1 "$work/$target.log")"
    else
        echo "$target: FAILED; see $work/$target.log"
        exit 1
    fi' fuzz "$work" '{}' "$limit"
