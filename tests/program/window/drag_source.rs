//! A file manager's half of drag and drop, in version 5 of the XDND protocol.

use std::path::Path;
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.');

pub fn drop_files(display: &str, target: Window, files: &[&Path]) {
    let (server, screen) = x11rb::connect(Some(display)).unwrap();
    let atom = |name: &str| server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let aware = server.get_property(false, target, atom("XdndAware"), AtomEnum::ATOM, 0, 1).unwrap().reply().unwrap();
    assert_eq!(aware.value32().and_then(|mut values| values.next()), Some(5), "the window takes drops");

    let (source, root) = (server.generate_id().unwrap(), server.setup().roots[screen].root);
    server.create_window(0, source, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &Default::default()).unwrap();
    server.set_selection_owner(source, atom("XdndSelection"), CURRENT_TIME).unwrap();
    let send = |name: &str, [a, b, c, d]: [u32; 4]| {
        let message = ClientMessageEvent::new(32, target, atom(name), [source, a, b, c, d]);
        server.send_event(false, target, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    };
    send("XdndEnter", [5 << 24, atom("text/uri-list"), NONE, NONE]);
    send("XdndPosition", [0, (300 << 16) | 300, CURRENT_TIME, atom("XdndActionCopy")]);

    let address = |file: &&Path| format!("file://{}\r\n", utf8_percent_encode(file.to_str().unwrap(), ESCAPED));
    let (list, start): (String, _) = (files.iter().map(address).collect(), Instant::now());
    loop {
        assert!(start.elapsed() < Duration::from_secs(90), "the drop was never finished");
        match server.poll_for_event().unwrap() {
            Some(Event::SelectionRequest(asked)) => {
                let SelectionRequestEvent { time, requestor, selection, target, property, .. } = asked;
                server.change_property8(PropMode::REPLACE, requestor, property, target, list.as_bytes()).unwrap();
                let response_type = SELECTION_NOTIFY_EVENT;
                let answer =
                    SelectionNotifyEvent { response_type, sequence: 0, time, requestor, selection, target, property };
                server.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap().check().unwrap();
            }
            Some(Event::ClientMessage(message)) if message.type_ == atom("XdndStatus") => {
                assert_eq!(message.data.as_data32()[1] & 1, 1, "the window accepts the files");
                send("XdndDrop", [0, CURRENT_TIME, 0, 0]);
            }
            Some(Event::ClientMessage(message)) if message.type_ == atom("XdndFinished") => return,
            _ => std::thread::sleep(Duration::from_millis(10)),
        }
    }
}
