//! Builds Luau. The flags are set here, since Cargo ignores a package's own configuration when it installs it.

use std::env;
use std::path::{Path, PathBuf};

const LIBRARIES: [&str; 10] =
    ["codegen", "inliner", "require", "config", "custom", "compiler", "bytecode", "vm", "ast", "common"];

/// A fused multiply and add rounds once, so `1 % 0.1` would depend on the processor.
const PORTABLE_FLAGS: &str = "-DNDEBUG -fno-semantic-interposition -ffp-contract=off -fno-math-errno";

fn main() {
    println!("cargo:rerun-if-changed=include");
    println!("cargo:rerun-if-env-changed=CLIPPY_ARGS");
    // Clippy links nothing, and would spend minutes on a second copy.
    if env::var_os("CLIPPY_ARGS").is_some() {
        return;
    }
    let target = env::var("TARGET").unwrap_or_default();
    let include = Path::new(env!("CARGO_MANIFEST_DIR")).join("include");
    let compiler = cc::Build::new().cpp(true).std("c++17").warnings(false).cargo_metadata(false).get_compiler();
    let (flags, first_headers) = if target.contains("msvc") {
        ("/DNDEBUG /fp:precise", "/FIprelude.h")
    } else if compiler.is_like_gnu() {
        (&*format!("{PORTABLE_FLAGS} -O1"), "-include prelude.h -include optimise_vm.h")
    } else {
        (PORTABLE_FLAGS, "-include prelude.h")
    };
    let flags = format!("{} {flags}", env::var("LUAU_CXXFLAGS").unwrap_or_default());
    let folders = precompile(&compiler, &include, &flags).into_iter().chain([include]);
    let folders = env::join_paths(folders).expect("the path of this folder should have no separator in it");
    #[allow(unsafe_code)]
    // SAFETY: this is the only thread so far.
    unsafe {
        env::set_var("LUAU_CXXFLAGS", format!("{flags} {first_headers}"));
        env::set_var("LUAU_INCLUDE_DIRS", folders);
    }
    let built = luau0_src::Build::new().enable_codegen(true).build();
    println!("cargo:rustc-link-search=native={}", built.lib_dir().display());
    // mlua does not depend on this crate, so it may come later on the linker's command line. Some linkers would have
    // dropped what it needs by then.
    LIBRARIES.iter().for_each(|library| println!("cargo:rustc-link-lib=static:+whole-archive=luau{library}"));
    if ["apple", "freebsd", "openbsd"].iter().any(|system| target.contains(system)) {
        println!("cargo:rustc-link-lib=c++");
    } else if target.ends_with("windows-gnu") {
        // Windows does not have MinGW's libraries, and the program should need no DLL beside it.
        println!("cargo:rustc-link-lib=static:-bundle=stdc++");
    } else if !target.contains("msvc") {
        println!("cargo:rustc-link-lib=stdc++");
    }
}

/// Has GCC read the prelude once, and not again for each of a hundred files. Returns the folder with the result.
/// GCC passes over one that does not suit, so this can only save time.
fn precompile(compiler: &cc::Tool, include: &Path, flags: &str) -> Option<PathBuf> {
    if !compiler.is_like_gnu() {
        return None;
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    let mut command = compiler.to_command();
    command.args(flags.split_whitespace()).args(["-x", "c++-header"]).arg(include.join("prelude.h"));
    command.arg("-o").arg(folder.join("prelude.h.gch"));
    command.status().ok()?.success().then_some(folder)
}
