# What both packages need. It is read from the repository's root, with the caller's arguments.
case "$*" in
  "") profile=release cargo_flags=(--release) ;;
  --debug) profile=debug cargo_flags=() ;;
  *) echo "The only option is --debug." >&2 && exit 2 ;;
esac
cargo_flags+=(--locked --package quadevs --bin quadevs)

version=$(cargo pkgid --package quadevs | sed 's/.*[#@]//')
target_folder=$(realpath -m "${CARGO_TARGET_DIR:-target}")
packages=$target_folder/packages
mkdir -p "$packages"
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
umask 022

copy_manual() {
  mkdir -p "$1"
  cp -r --parents --no-preserve=mode README.md docs assets/help/practices.md "$1"
  rm "$1/docs/redraw"
}
