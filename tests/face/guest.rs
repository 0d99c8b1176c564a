//! A run inside a program, or on a system, that has rules of its own.
#![cfg(target_os = "linux")]

use crate::program::{Folder, HOST};

#[test]
fn after_a_run_a_signal_does_what_the_host_arranged() {
    let folder = Folder::new();
    let code = |host| folder.start_with(&[(HOST, host)], &["fall"]).finish().code;
    assert_eq!(code("with a handler"), Some(0));
    assert_eq!(code("with none"), None);
}

#[test]
fn where_threads_are_refused_one_gives_the_same_results() {
    // No thread can have a stack of a petabyte.
    let (folder, refusal) = (Folder::new(), [("RUST_MIN_STACK", "1000000000000000")]);
    for args in [&["swarm"][..], &["fall", "--sweep=g=0:1:5"]] {
        let alone = folder.start_with(&refusal, args).finish().success();
        assert_eq!(alone, folder.start(args).finish().success());
    }
}
