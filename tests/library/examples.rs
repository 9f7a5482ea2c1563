//! Runs the programs in `examples/`, each of which checks its own result.

macro_rules! examples {
    ($($name:ident: $path:literal),* $(,)?) => {$(
        #[path = $path]
        mod $name;

        #[test]
        fn $name() -> krull::Result<()> {
            $name::main()
        }
    )*};
}

examples! {
    adapter: "../../examples/adapter.rs",
    hensel_solve: "../../examples/hensel_solve.rs",
    modular: "../../examples/modular.rs",
    quaternions: "../../examples/quaternions.rs",
    transfer_matrix: "../../examples/transfer_matrix.rs",
}
