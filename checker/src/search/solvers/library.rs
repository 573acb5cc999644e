//! The functions of Z3's C interface that the search uses. Loading Z3 takes as long as most whole
//! proofs do, so it is loaded when a query first needs it, and not when the program starts.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::sync::OnceLock;

#[cfg(feature = "vendored")]
use z3_sys as _;

use super::Failure;

/// Any of Z3's objects. They are all opaque pointers.
pub(super) type Handle = *mut c_void;

macro_rules! functions {
    ($($name:ident($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case)]
        pub(super) struct Library {
            $(pub $name: unsafe extern "C" fn($($parameter),*) $(-> $result)?,)*
        }

        #[cfg(feature = "vendored")]
        fn load() -> Result<Library, String> {
            unsafe extern "C" {
                $(fn $name($(_: $parameter),*) $(-> $result)?;)*
            }
            Ok(Library { $($name,)* })
        }

        #[cfg(not(feature = "vendored"))]
        fn load() -> Result<Library, String> {
            let file = Box::leak(Box::new(open()?));
            // SAFETY: each type is the one in `z3_api.h`, and the file is never unloaded.
            Ok(Library {
                $($name: *unsafe { file.get(stringify!($name)) }.map_err(describe)?,)*
            })
        }
    };
}

// None of these differs between Z3 4.8.12 and today's.
functions! {
    Z3_mk_context(Handle) -> Handle;
    Z3_del_context(Handle);
    Z3_interrupt(Handle);
    Z3_set_error_handler(Handle, Option<unsafe extern "C" fn(Handle, c_uint)>);
    Z3_get_error_code(Handle) -> c_uint;
    Z3_get_error_msg(Handle, c_uint) -> *const c_char;
    Z3_mk_string_symbol(Handle, *const c_char) -> Handle;
    Z3_mk_bool_sort(Handle) -> Handle;
    Z3_mk_int_sort(Handle) -> Handle;
    Z3_mk_const(Handle, Handle, Handle) -> Handle;
    Z3_mk_not(Handle, Handle) -> Handle;
    Z3_mk_or(Handle, c_uint, *const Handle) -> Handle;
    Z3_mk_params(Handle) -> Handle;
    Z3_params_inc_ref(Handle, Handle);
    Z3_params_set_bool(Handle, Handle, Handle, bool);
    Z3_params_set_uint(Handle, Handle, Handle, c_uint);
    Z3_mk_simple_solver(Handle) -> Handle;
    Z3_solver_inc_ref(Handle, Handle);
    Z3_solver_set_params(Handle, Handle, Handle);
    Z3_solver_from_string(Handle, Handle, *const c_char);
    Z3_solver_assert(Handle, Handle, Handle);
    Z3_solver_check(Handle, Handle) -> c_int;
    Z3_solver_get_model(Handle, Handle) -> Handle;
    Z3_model_inc_ref(Handle, Handle);
    Z3_model_eval(Handle, Handle, Handle, bool, *mut Handle) -> bool;
    Z3_get_bool_value(Handle, Handle) -> c_int;
    Z3_get_numeral_int64(Handle, Handle, *mut i64) -> bool;
}

pub(super) fn library() -> Result<&'static Library, Failure> {
    static LIBRARY: OnceLock<Result<Library, String>> = OnceLock::new();
    let failure = |cause| Failure(format!("Z3 could not be loaded ({cause})"));
    LIBRARY.get_or_init(load).as_ref().map_err(failure)
}

#[cfg(not(feature = "vendored"))]
fn open() -> Result<libloading::Library, String> {
    let usual = libloading::library_filename("z3");
    // Debian has the usual name only with the headers, and macOS does not search Homebrew's folder.
    let others = ["libz3.so.4", "/opt/homebrew/lib/libz3.dylib"];
    // SAFETY: loading Z3 runs only its own initializers.
    let attempt = |name: &std::ffi::OsStr| unsafe { libloading::Library::new(name) };
    attempt(&usual).or_else(|error| {
        others.iter().find_map(|name| attempt(name.as_ref()).ok()).ok_or(describe(error))
    })
}

#[cfg(not(feature = "vendored"))]
fn describe(error: libloading::Error) -> String {
    std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string)
}
