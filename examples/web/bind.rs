//! Does what `wasm-bindgen --target web MODULE --out-dir FOLDER` does, in the version that the
//! module was built with.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("usage: bind MODULE FOLDER".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).web(true)?;
    Ok(bindgen.omit_default_module_path(false).generate(folder)?)
}
