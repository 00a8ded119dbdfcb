// Programs on a GNOME desktop, made of GTK's own library. Each runs until it is ended.
//   keyboard               gives the screenless mutter a keyboard, without which nothing can copy
//   copy TEXT TYPE…        copies from a window, and prints each type that it is asked for
import koffi from 'koffi';
import { writeSync } from 'node:fs';

const gtk = koffi.load('libgtk-3.so.0');
const call = (signature, ...args) => gtk.func(signature)(...args);
const [task, text, ...types] = process.argv.slice(2);

function addKeyboard() {
  const SESSION_BUS = 2;
  const name = 'org.gnome.Mutter.RemoteDesktop';
  const bus = call('void *g_bus_get_sync(int, void *, void *)', SESSION_BUS, null, null);
  const ask = (path, face, method, args = '()') =>
    call(
      'void *g_dbus_connection_call_sync(void *, str, str, str, str, void *, void *, int, int, void *, void *)',
      bus,
      name,
      path,
      face,
      method,
      call(
        'void *g_variant_parse(void *, str, void *, void *, void *)',
        null,
        args,
        null,
        null,
        null,
      ),
      null,
      0,
      -1,
      null,
      null,
    );
  const created = ask('/org/gnome/Mutter/RemoteDesktop', name, 'CreateSession');
  if (!created) return setTimeout(addKeyboard, 50);
  const [session] = /\/[\w/]+/.exec(call('str g_variant_print(void *, int)', created, 0));
  ask(session, `${name}.Session`, 'Start');
  for (const isDown of [true, false])
    ask(session, `${name}.Session`, 'NotifyKeyboardKeycode', `(uint32 42, ${isDown})`);
  console.log('ready');
  setInterval(() => {}, 60_000);
}

function copy() {
  call('void gtk_init(void *, void *)', null, null);
  const window = call('void *gtk_window_new(int)', 0);
  call('void gtk_widget_show(void *)', window);
  const turn = gtk.func('int gtk_main_iteration()');
  while (!call('int gtk_window_is_active(void *)', window)) turn();

  koffi.struct('Target', { name: 'str', flags: 'uint', index: 'uint' });
  const getter = koffi.pointer(koffi.proto('void Getter(void *, void *, uint, void *)'));
  const give = koffi.register((_, data, index) => {
    writeSync(1, `${types[index]}\n`);
    const target = call('void *gtk_selection_data_get_target(void *)', data);
    call(
      'void gtk_selection_data_set(void *, void *, int, str, int)',
      data,
      target,
      8,
      text,
      text.length,
    );
  }, getter);
  const clipboard = call(
    'void *gtk_clipboard_get(void *)',
    call('void *gdk_atom_intern(str, int)', 'CLIPBOARD', 0),
  );
  const targets = types.map((name, index) => ({ name, flags: 0, index }));
  call(
    'int gtk_clipboard_set_with_data(void *, Target *, uint, Getter *, void *, void *)',
    clipboard,
    targets,
    targets.length,
    give,
    null,
    null,
  );
  for (;;) turn();
}

if (task === 'keyboard') addKeyboard();
else copy();
