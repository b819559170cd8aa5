#!/usr/bin/env bash
# `dotsugar-rustc` and `dotsugar-rustdoc`, which cargo calls in place of the compiler and rustdoc. They keep Node's
# start-up off every call that does not need it: probes, others' crates, and builds that can be replayed.
#
# It is bash because dash drops a variable such as `CARGO_BIN_EXE_my-app`, and keeps to bash 3.2 for macOS.
# Our own variables start with `_`, since setting `out` would change the one that the compiler inherits.

read_words() {
  for _word; do
    case $_last in
      --crate-name) _name=$_word ;;
      --out-dir | -o) _out=$_word ;;
      --target) _target=${_word##*/} ;;
      -L) case $_word in dependency=*) _deps=${_deps:-${_word#*=}} ;; esac ;;
      -C) case $_word in extra-filename=*) _suffix=${_word#*=} ;; esac ;;
    esac
    case $_word in
      --json=*) _json=1 ;;
      --cap-lints) _capped=1 ;;
      --print=file-names) _probe=1 ;;
      @*) read_lines "${_word#@}" && read_words "${_lines[@]}" ;;
    esac
    _last=$_word
  done
}

# A process costs as much as all the rest of a replay does, so bash itself reads the small files.
read_lines() { _lines=(); IFS=$'\n' read -r -d '' -a _lines <"$1"; [ -r "$1" ]; }
read_text() { IFS= read -r -d '' "$1" <"$2"; [ -r "$2" ]; }

# Our folder is at the top of cargo's build folder, above the profile's and the platform's.
find_state() {
  for _folder in "$_out" "$_deps"; do
    while [[ $_folder == /* && ! -e $_folder/.cargo-lock && ! -e $_folder/.cargo-build-lock ]]; do
      _folder=${_folder%/*}
    done
    [[ $_folder == /* ]] && break
  done
  _folder=${_folder:-${_out:-$_deps}}
  _folder=${_folder%/*}
  [ "${_folder##*/}" = "${_target%.json}" ] && _folder=${_folder%/*}
  _state=$_folder/dotsugar
}

# Node reads the table. This only spares it the manifests that cannot have one.
mentions_us() {
  _folder=$CARGO_MANIFEST_DIR
  until [[ -f $_folder/Cargo.toml && $(<"$_folder/Cargo.toml") == *dotsugar* ]]; do
    _folder=${_folder%/*}
    [[ $_folder == */git/checkouts/*/* ]] || return
  done
}

run_node() {
  _self=$0
  [ -L "$0" ] && _self=$(readlink -f "$0")
  exec "${DOTSUGAR_NODE:-node}" "${_self%/*}/wrapper.js" "$_state" "$@"
}

# Cargo probes each compiler once, and keeps the answer.
require_version() {
  _compiler=()
  for _word; do [[ $_word == -* ]] && break; _compiler+=("$_word"); done
  _pattern='^rustc 1\.([0-9]+)'
  [[ $("${_compiler[@]}" -V </dev/null 2>/dev/null) =~ $_pattern ]] && ((BASH_REMATCH[1] < 85)) || return 0
  echo "error: dotsugar needs Rust 1.85 or later, and this is 1.${BASH_REMATCH[1]}" >&2
  exit 1
}

# `cache/replay.ts` describes these two. The snapshot covers the replay's own files, so damage to any of them shows.
snapshot() {
  printf '%s\n' "$PWD" "$DOTSUGAR_KEY" "$DOTSUGAR_READS_DEPENDENCIES" "$@" &&
    read_lines "$_replay/inputs" && tail -n +1 "${_lines[@]}" && read_lines "$_replay/signatures" &&
    exec awk 'NR == FNR { named[$0]; next } ($1 in named) || ("*" in named)' "$_replay/names" "${_lines[@]}"
}

says_the_same() {
  read_text _now "$1" && read_text _before "$2" || return
  # With its incremental cache, rustc gives the same messages in another order.
  [ "$_now" = "$_before" ] || [ "$(LC_ALL=C sort "$1")" = "$(LC_ALL=C sort "$2")" ]
}

replay() {
  _folder=${_out%/*}
  _replay=$_state/units/${_folder##*/}${_suffix:--$_name}/replay _dep_info=$_out/$_name$_suffix.d
  [ -f "$_replay/snapshot" ] && snapshot "$@" </dev/null 2>/dev/null | cmp -s - "$_replay/snapshot" || return
  read_lines "$_replay/artifacts"
  for _word in "${_lines[@]}"; do [ "$_word" -nt "$_replay/snapshot" ] && return 1; done
  read_lines "$_replay/command" && "${_lines[@]}" 2>"$_replay/messages" &&
    says_the_same "$_replay/messages" "$_replay/written-messages" &&
    says_the_same "$_dep_info" "$_replay/written-dep-info" &&
    read_text _now "$_replay/passed-dep-info" && printf %s "$_now" >"$_dep_info" &&
    read_text _now "$_replay/passed-messages" && printf %s "$_now" >&2
}

# `worker.ts` describes this. It returns only where the system cannot do it.
hand_over() {
  for _worker in "$_state/workers/$PPID".*; do rm "$_worker/idle" 2>/dev/null && break; _worker=; done
  _claimed=$_worker
  if [ -z "$_claimed" ]; then
    _worker=$_state/workers/$PPID.$$
    mkdir -p -m 700 "$_worker" && mkfifo "$_worker/go" "$_worker/stderr" "$_worker/spare" || return
  fi 2>/dev/null
  { printf '%s\0' "$PWD" $# "$@" && env -0; } >"$_worker/request" 2>/dev/null || return
  # Without `exec`, bash keeps a copy of each stream that it redirects, and the pipes would never end.
  if [ "$_claimed" ]; then
    # Opened so, a pipe never waits for a worker that has died.
    (exec 3<>"$_worker/stderr" <"$_worker/stderr"; exec 3>&-; echo 1<>"$_worker/go"; exec cat >&2)
  else
    { (exec 2>&1 >/dev/null </dev/null; run_node serve "$_worker" "$PPID") & } | cat >&2
  fi
  rm "$_worker/request" 2>/dev/null && return
  [ -e "$_worker/status" ] || { echo "error: dotsugar was killed while it built this crate" >&2; exit 1; }
  read -r _status _signal <"$_worker/status"
  [ -s "$_worker/stdout" ] && cat "$_worker/stdout"
  mv "$_worker/status" "$_worker/idle"
  [ "$_signal" ] && kill -s "$_signal" $$
  exit "$_status"
}

if [ "$1" = --snapshot ]; then
  _replay=$2
  shift 2
  snapshot "$@" >"$_replay/snapshot"
  exit
fi

_name= _out= _target= _deps= _suffix= _json= _capped= _probe= _last=
read_words "$@"

if [[ $0 == *rustdoc ]]; then
  _program=rustdoc _is_unit=$_name
  set -- "${DOTSUGAR_RUSTDOC:-rustdoc}" "$@"
else
  _program=rustc _is_unit=$_json
  # For a member of the workspace, cargo puts the script in twice.
  if [ "${1##*/}" = dotsugar-rustc ]; then
    shift
    [ "$DOTSUGAR_WORKSPACE_WRAPPER" ] && set -- "$DOTSUGAR_WORKSPACE_WRAPPER" "$@"
  fi
  [ "$_probe" ] && require_version "$@"
  [ "$DOTSUGAR_RUSTC_WRAPPER" ] && set -- "$DOTSUGAR_RUSTC_WRAPPER" "$@"
  # That wrapper may call this script in turn, which must not call it again.
  unset DOTSUGAR_RUSTC_WRAPPER
fi
# Build scripts call it too, for their own probes.
[[ $_is_unit && $CARGO_MANIFEST_DIR && $_out$_deps ]] || exec "$@"
find_state

_as_written=
if [[ $CARGO_MANIFEST_DIR == "${_state%/*}"/package/* ]]; then
  # `cargo package` must not verify a crate that its users could not build.
  _as_written=package
elif [ "$_capped" ]; then
  # Cargo caps the lints of others' crates. Users can too, so the marks of a download are required as well.
  if [[ $CARGO_MANIFEST_DIR == */git/checkouts/* ]]; then
    mentions_us || _as_written=git
  elif [ -e "$CARGO_MANIFEST_DIR/.cargo-checksum.json" ]; then
    mentions_us || exec "$@"
  elif [ -e "$CARGO_MANIFEST_DIR/.cargo-ok" ]; then
    exec "$@"
  fi
fi
if [ "$_as_written" ]; then
  [ $_program = rustdoc ] && exec "$@"
  "$@"
  _status=$?
  [ $_status = 1 ] && (run_node hint $_as_written "$@")
  exit $_status
fi

if [ $_program = rustc ]; then
  replay "$@" && exit
  hand_over "$@"
fi
run_node $_program "$@"
