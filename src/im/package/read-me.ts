/** The read-me: what to do with this very IM. */
import type { Database, FunctionInterface } from '../../database/database';
import { lastName } from '../c/code';
import type { Board } from '../firmware/settings';
import { type ImOptions, modeOf } from '../options';
import { builtInFlags } from '../options/built-ins';
import { listUses } from '../options/problems';
import type { FileNames } from '../source/conventions';
import { interceptionOf } from '../source/interceptor';
import type { Side } from '../source/side';
import { missedIn, wrappedIn } from '../source/wrapping';
import { headerFlags } from './build-files';
import { interceptionGroups } from './headers';

const section = (title: string, text: string): string => (text ? `${title}\n${'-'.repeat(title.length)}\n${text}` : '');

const NO_LINK = `Choose a link on the Studio's Board page, or give scl build --link=LINK, and the zip has a folder that drops
into your build with a finished port. Otherwise:

`;

function interfaces(database: Database, options: ImOptions): string {
  const rows = database.functions.map((entry) => {
    const mode = entry.callee.kind === 'callback' ? 'callback' : modeOf(entry, options) || 'none';
    return `  ${`${entry.suid}`.padStart(8)}  ${mode.padEnd(8)}  ${entry.name}`;
  });
  const proxies = database.functions.filter(
    (entry) => entry.callee.kind !== 'callback' && modeOf(entry, options) === 'P',
  );
  const owned = `\n\nThe IM defines these, so remove them from the target's sources; the host program defines them:\n  ${proxies.map(({ name }) => name).join(', ')}`;
  return `      SUID  Mode      Name\n${rows.join('\n')}

S: the host can call it. P: calls go to the host; with I, only while the host asks for them.
I: a test can replace it. T: its calls are traced.${proxies.length > 0 ? owned : ''}`;
}

function edit(entry: FunctionInterface): string {
  const { context, mangling } = interceptionOf(entry) ?? {};
  const name = lastName(entry.name);
  const where =
    context === 'DEFINITION' ? `the file that defines ${name}` : `each file whose calls of ${name} are to be caught`;
  if (mangling === 'IMPLICIT') return `  - ${where}`;
  return `  - ${where}; there, write srTEST_INTERCEPT(${name}) for the name in ${context === 'DEFINITION' ? 'the definition' : 'each call'}`;
}

function atLinkTime(side: Side, files: FileNames, folder: string): string {
  const { database, options, linking } = side;
  const wrapped = wrappedIn(database, options).map(({ name }) => name);
  if (wrapped.length === 0) return '';
  const missed = missedIn(side).map(({ name, uses }) => `  - ${name}, in ${listUses(uses, Infinity)}`);
  const unread = wrapped.filter((name) => !linking.definitions.has(name));
  const findings = [
    missed.length > 0 && `These are not caught:\n${missed.join('\n')}`,
    unread.length > 0 && `No source of these was read, so their own files may hold such calls:\n  ${unread.join(', ')}`,
    missed.length + unread.length === 0 && 'The sources have none.',
  ];
  return `The linker intercepts: ${wrapped.join(', ')}

Add this to the command that links. The Makefile and the CMake targets here do so themselves, and Arm's
and IAR's linkers need nothing. Do not build with -flto: the link then fails, since fakes would be ignored.

    @${folder}${files.ldflags}

The linker never sees a call, or a use of the address, in the file that defines the function.
${findings.filter(Boolean).join('\n')}

Nor does it see the calls that a shared library makes: link the static one, as in LDLIBS=-l:libNAME.a.
On Linux the target warns of such calls when it starts.

To catch every call of f, also under -flto, capture it as scl_function(f, "DEFINITION", "EXPLICIT", "GROUP").
In the file that defines it, write srTEST_INTERCEPT(f) for the name in the definition, and add after the
includes #define GROUP and #include "${files.prototypes}". The Studio makes these edits for you.`;
}

function byEdits({ database, options }: Side, files: FileNames, hasFolder: boolean): string {
  const groups = [...interceptionGroups(database, options)].map(
    ([group, members]) => `Add these two lines, after all other includes,

    #define ${group}
    #include "${hasFolder ? 'firmware/' : ''}${files.prototypes}"

to:
${members.map(edit).join('\n')}`,
  );
  if (groups.length === 0) return '';
  return `${groups.join('\n\n')}

${hasFolder ? '' : 'Compile those files with -DSTRIDE_ENABLED=1. Without it their object code is unchanged.\n'}With IMPLICIT mangling, a call in the file that defines the function is not caught.`;
}

function interception(side: Side, files: FileNames, hasFolder: boolean): string {
  const flags = builtInFlags(side.database, side.options, /[PI]/).join(' ');
  const ways = [
    atLinkTime(side, files, hasFolder ? 'firmware/' : ''),
    byEdits(side, files, hasFolder),
    flags &&
      `A compiler may put its own code in place of a call of the C library. Compile the callers with:\n\n    ${flags}`,
  ].filter(Boolean);
  const doubles = `A test includes ${files.prototypes}, with no group, and uses srDOUBLE_SET(f, replacement),
srDOUBLE_GET(f, &pointer), srDOUBLE_RESET(f) and srDOUBLE_REAL(f)(arguments).`;
  return ways.length > 0 ? [...ways, doubles].join('\n\n') : '';
}

function onTheBoard({ database, options }: Side, files: FileNames, { kind, argument, rtos }: Board): string {
  const { name } = options;
  const needs = kind.needs(argument, rtos).map(({ text, line, file }) => {
    const where = line ? ` Add${file ? ` to ${file}` : ''}: ${line}` : '';
    return `\n   ${text}${where}`;
  });
  const poll = rtos === 'none' ? `\n       ${name}IMPoll();      /* in the main loop */` : '';
  const linker =
    wrappedIn(database, options).length > 0 ? `\n   Add @firmware/${files.ldflags} to the command that links.` : '';
  const isRtt = kind.id === 'rtt';
  const server = isRtt
    ? "Flash it, and have the probe's server offer RTT channel 0 on a TCP port: the Studio's Connect has\n   the commands for OpenOCD, J-Link and pyOCD. Then"
    : 'Flash it, and';
  const example = database.functions.find(
    (entry) => entry.callee.kind === 'function' && modeOf(entry, options).includes('S'),
  );
  const device = isRtt ? 'TCP:127.0.0.1:19021' : 'SERIAL:/dev/ttyUSB0:115200';
  return `The link is ${kind.label}${argument && ` (${argument})`}; the RTOS is ${rtos}.

1. Copy firmware/ into your project, and compile its source files with the project's own flags.${linker}

2. Add to the file that has your main():

       #include "firmware/${name}Firmware.h"

       ${name}IMStart();     /* once, after the clocks are set up */${poll}
${needs.join('')}${needs.length > 0 ? '\n' : ''}
3. ${server} call a function:

       scl call --database=${files.database} --device=${device} ${example?.name ?? 'NAME'}${example?.parameters.length === 0 ? '' : " '{...}'"}

A call of a function that the firmware lacks is refused. If one is refused that lies in a static library,
compile with -DSR_LINK_ALL=1.`;
}

/** `packaged`: as part of the zip, and not alone as s2sinstrument writes it. */
export function readMe(side: Side, files: FileNames, bufferBytes: number, packaged: boolean, board?: Board): string {
  const { database, options } = side;
  const { name } = options;
  const runtime = packaged ? 'runtime' : 'RUNTIME';
  const parts = [
    `The Intercept Module ${name}\nGenerated by SCL Studio for the target preset ${database.target.preset}.`,
    packaged ? '' : 'Below, RUNTIME is the folder that `scl runtime --output=RUNTIME` writes.',
    section('On the board', board && packaged ? onTheBoard(side, files, board) : ''),
    section(
      'On a PC',
      packaged
        ? `    make target SOURCES="your_implementation.c"
    build/target --port 8000 &
    make host SOURCES="your_test.c"
    STRIDE_DEVICE=TCP:127.0.0.1:8000 build/host

The test is an ordinary program with a main(); it connects at its first call. For a board on a
serial line, set STRIDE_DEVICE=SERIAL:/dev/ttyUSB0:115200, and add ,dtr=off,rts=off if those lines
reset it. What the board prints goes to standard error. If your PC's compiler cannot read the
headers, include ${files.standalone} instead and add STANDALONE=1.

Quote a path that has a space: SOURCES='"my code/test.c"'. On Windows, mingw32-make needs no sh.`
        : '',
    ),
    section(
      board ? 'With a port of your own' : 'In your firmware',
      `${packaged && !board ? NO_LINK : ''}Compile ${files.source} and ${runtime}/*.c with:

    -DSTRIDE_ENABLED=1 -I${runtime} ${packaged ? headerFlags(database, options) : '(and the options that your headers need)'}
${packaged ? `\nWith CMake: add_subdirectory() this folder and link ${name}IM.\n` : ''}
With no operating system, add -DSR_BARE_METAL, supply palRead, palWrite and palMillis
(${runtime}/ports/bare-metal/pal.c is a template), and add to the file that has your main loop:

    #include "${files.entry}"

    srInit();
    for (;;) {
        ${name}IMPoll();
    }

Its buffers then take about ${bufferBytes} bytes of static memory, and there is no heap.

On POSIX, add ${runtime}/ports/posix/*.c, call palInit(NULL) and srInit(), and run srThread and
${name}IMStubThread in a thread each. On Windows, add ${runtime}/ports/windows/*.c and call
palOSInit() and palIOInit() in place of palInit(). ${runtime}/srconfig.h lists the settings.`,
    ),
    section(
      'Messages, trace points and test units',
      database.messages.length + database.tracePoints.length + database.testUnits.length === 0
        ? ''
        : `${files.api} declares their functions. For a message M: M_send, and M_own and M_override, or
M_subscribe. For a trace point T: T_trace. For a test unit U: U_run. From a PC:

    scl run --database=${files.database} --device=TCP:127.0.0.1:8000
    scl trace --database=${files.database} --device=TCP:127.0.0.1:8000`,
    ),
    section(
      'Variables',
      database.variables.length === 0
        ? ''
        : `The host can read ${database.variables.map(({ name }) => name).join(', ')}, and write those that are not const or READ:

    scl get --database=${files.database} --device=TCP:127.0.0.1:8000 ${database.variables[0].name}

scl set and scl watch take the same options. For exact timing, call srSample() from your control
loop or a timer. A host program includes srvariable.h.`,
    ),
    section('Interception', interception(side, files, !!board && packaged)),
    section(
      'Safety',
      `Whoever reaches the target can call its stubs: there is no authentication. It listens on loopback
unless told otherwise. Opaque pointers cannot be checked, and reach your functions as they were
sent. Leave the IM out of builds that you ship.`,
    ),
    section('Interfaces', interfaces(database, options)),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
