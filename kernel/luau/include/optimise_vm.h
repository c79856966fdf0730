// Most of Luau is its two compilers, which run briefly and take GCC a minute longer to optimise in full.
// So build.rs asks for little, and this asks for all of it in the virtual machine, where a run spends its time.
// Its files are those that are given its own headers and no compiler's.
#if __has_include("lua.h") && !__has_include("Luau/CodeGen.h") && !__has_include("Luau/Ast.h") && \
    !__has_include("Luau/BytecodeBuilder.h")
#pragma GCC optimize("O3", "fp-contract=off", "no-math-errno")
#endif
