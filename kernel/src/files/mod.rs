//! Files as people have them: their encodings, the folder that models may read, and safe replacing.

mod encoding;
mod folder;
mod replace;
pub(crate) mod text;

pub(crate) use encoding::decode_unicode;
pub use folder::Folder;
pub(crate) use folder::{read_chosen_file, read_limited, read_text_file, too_large};
pub use replace::replace_file;
