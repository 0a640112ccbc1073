# shellcheck shell=bash
# Sourced by the scripts that run the testbed.

# Runs a module of this checkout on the system's Python, which has only to install the rest.
launch() {
  case "$(uname -s)" in
    Linux | Darwin) ;;
    *)
      echo "error: Home Assistant needs Linux or macOS. On Windows, run this inside WSL." >&2
      exit 1
      ;;
  esac
  if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 9))' 2>/dev/null; then
    echo "error: missing: python3, version 3.9 or newer. Install it, then run this again." >&2
    exit 1
  fi
  cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1
  unset PYTHONDONTWRITEBYTECODE # or each start compiles all of Home Assistant again
  exec python3 -m "$@"
}
