//! On Windows, a program either opens a console on a double click or starts without one, even in a terminal.
//! The packaged `quadevs.exe` is of the second kind, and this gives it the terminal back.
#![allow(unsafe_code)]

use std::os::windows::io::AsRawHandle;

use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE,
    SetStdHandle,
};

/// Does nothing if the program has a console already, or was not started from one.
pub(super) fn join() {
    // SAFETY: none of these calls takes a pointer to memory, and only handles that the process was given are set.
    unsafe {
        let given =
            [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE].map(|stream| (stream, GetStdHandle(stream)));
        let is_usable = |handle| windows_sys::Win32::Storage::FileSystem::GetFileType(handle) != 0;
        // Attaching may replace a pipe or a file that the caller has asked for.
        let redirected: Vec<_> = given.into_iter().filter(|(_, handle)| is_usable(*handle)).collect();
        if AttachConsole(ATTACH_PARENT_PROCESS) != 0 {
            redirected.into_iter().for_each(|(stream, handle)| _ = SetStdHandle(stream, handle));
        }
    }
}

/// After a double click, nobody would see why no window opens.
pub(super) fn show_if_there_is_none(message: &str) {
    if std::io::stderr().as_raw_handle().is_null() {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("QuaDEVS")
            .set_description(message)
            .show();
    }
}
