// @ts-check
// The page's own words, in English and in Dutch.
/** @import { Phrase } from "../box/messages.js" */

/** @satisfies {Record<string, Phrase>} */
export const WORDS = {
  // The frame of the page
  tools: ["What the next control does", "Wat de volgende bediening doet"],
  drawers: ["Drawers", "Laden"],
  status: ["Status", "Toestand"],
  otherBoxes: ["The boxes of this line", "De posten van deze lijn"],
  close: ["Close", "Sluiten"],
  simulated: ["on simulated track", "op nagebootst spoor"],
  paused: ["paused", "pauze"],
  connecting: ["Connecting…", "Verbinden…"],
  noConnection: ["No connection", "Geen verbinding"],
  aboutNoConnection: [
    "The panel is out of date and cannot be worked. Any button that you held has been let go. If Seinhuis has crashed, its outputs were left as they were: switch their supply off, or run “seinhuis safe”. Trying again…",
    "Het tableau is niet meer actueel en kan niet worden bediend. Vastgehouden knoppen zijn losgelaten. Als Seinhuis is vastgelopen, staan de uitgangen nog zoals ze stonden: schakel hun voeding uit, of start “seinhuis safe”. Opnieuw proberen…",
  ],
  tokenNeeded: ["A token is needed", "Er is een token nodig"],
  aboutToken: [
    "Open the whole address that “seinhuis run” prints, with its #token.",
    "Open het hele adres dat “seinhuis run” toont, met het #token erbij.",
  ],
  tooManyBrowsers: ["Too many are looking", "Er kijken er te veel"],
  aboutTooMany: ["The panel will appear when somebody leaves.", "Het tableau verschijnt zodra iemand weggaat."],
  fileHasMistakes: [
    "The station file has mistakes, so the last sound one runs on.",
    "Er staan fouten in het stationsbestand; de laatste goede versie blijft in dienst.",
  ],
  invitation: [
    "Tap a signal, point or track to ask why, or choose Show me.",
    "Tik op een sein, wissel of spoor om te vragen waarom, of kies Gids.",
  ],
  onlyLooking: [
    "You can only look. To work the panel, open the address with its token.",
    "U kunt alleen kijken. Open het adres met het token om te bedienen.",
  ],

  // The panel
  diagram: ["Track diagram", "Sporenplan"],
  desk: ["Keys, levers and lamps", "Sleutels, handels en lampen"],
  zoomIn: ["Zoom in", "Inzoomen"],
  zoomOut: ["Zoom out", "Uitzoomen"],
  fit: ["All", "Alles"],
  partsOfTheDesk: ["Go to a group of controls", "Ga naar een groep knoppen"],
  moreToTheLeft: ["More controls to the left", "Meer bediening naar links"],
  moreToTheRight: ["More controls to the right", "Meer bediening naar rechts"],
  onSight: ["On sight", "Op zicht"],
  automatic: ["Automatic", "Automatisch"],
  cancel: ["Cancel", "Herroepen"],
  more: ["More", "Meer"],
  collar: ["Collar", "Sperring"],
  marker: ["Marker", "Merkteken"],
  force: ["Force", "Forceren"],
  board: ["Board", "Bord"],
  isWired: ["This is worked on the real panel.", "Dit wordt op het echte tableau bediend."],
  isSealed: [
    "This is sealed. Using it breaks the seal, and that goes into the register.",
    "Dit is verzegeld. Bij gebruik gaat het zegel stuk, en dat komt in het register.",
  ],
  useIt: ["Use it", "Gebruiken"],
  leaveIt: ["Leave it", "Laten"],
  takesNoSuchTool: ["This control cannot do that.", "Dat kan met deze knop niet."],
  positions: ["Positions", "Standen"],
  tabForNext: ["Tab for the next", "Tab voor de volgende"],
  noSuchName: ["nothing has that name", "niets heet zo"],

  // Answers
  refused: ["Refused", "Geweigerd"],
  tryAgain: ["That came a moment too soon; try it again.", "Dat kwam net te vroeg; probeer het opnieuw."],
  where: ["Where?", "Waar?"],
  relayCircuit: ["Relay circuit", "Relaisschakeling"],
  details: ["Details", "Bijzonderheden (Engels)"],
  simulate: ["Simulate a fault", "Storing nabootsen"],
  pathToContact: ["The path through the circuit", "De weg door de schakeling"],
  aboutLadder: [
    "A thick line carries current. Filled dots mark a back contact, which is closed while its relay is down. Choose a contact to go on to its relay.",
    "Een dikke lijn voert stroom. Dichte stippen zijn een verbreekcontact, dat gesloten is als het relais af is. Kies een contact om naar zijn relais te gaan.",
  ],
  up: ["up", "op"],
  down: ["down", "af"],
  open: ["open", "open"],
  closed: ["closed", "gesloten"],
  toBlame: ["✕ to blame", "✕ de oorzaak"],
  leadsToBlame: ["➜ leads to the cause", "➜ leidt naar de oorzaak"],

  // Show me
  showMe: ["Show me", "Gids"],
  whichTrain: ["Which train?", "Welke trein?"],
  whereTo: ["Where should it go?", "Waar moet hij heen?"],
  aboutShowMe: [
    "The next control lights up, and the line above the panel says what to do. Traffic and the Demonstration stop meanwhile.",
    "De volgende knop licht op, en de regel boven het tableau zegt wat u moet doen. Verkeer en Demonstratie stoppen intussen.",
  ],
  putRight: ["Help me put the panel right", "Help me het tableau op orde te brengen"],
  clockStands: ["The clock is paused, so no train moves.", "De klok staat stil, dus er rijdt niets."],
  goOn: ["Go on", "Verder"],
  doIt: ["Do it", "Doe het"],
  stop: ["Stop", "Stoppen"],
  done: ["Done", "Klaar"],

  // Help
  help: ["Help", "Uitleg"],
  thisPanel: ["This panel", "Dit tableau"],
  thisPage: ["This page", "Deze pagina"],
  byKeyboard: ["By keyboard", "Met het toetsenbord"],
  trainsAndRoutes: ["Draw trains and routes", "Treinen en rijwegen tekenen"],
  sound: ["Sound", "Geluid"],

  // Trains
  trains: ["Trains", "Treinen"],
  noTrains: [
    "The track is real, so there are no simulated trains.",
    "Het spoor is echt, dus er zijn geen nagebootste treinen.",
  ],
  fromLine: ["From which line", "Van welk spoor"],
  sendATrain: ["Send a train", "Stuur een trein"],
  traffic: ["Traffic", "Verkeer"],
  demonstration: ["Demonstration", "Demonstratie"],
  powerCut: ["Power cut", "Stroomstoring"],
  speed: ["Speed", "Snelheid"],
  pause: ["Pause", "Pauze"],
  reverse: ["Reverse", "Keren"],
  waveOn: ["Wave on", "Laten gaan"],
  remove: ["Remove", "Weghalen"],
  withdraw: ["Withdraw", "Intrekken"],
  undo: ["Undo", "Herstellen"],
  asDriversSee: ["The signals as drivers see them", "De seinen zoals de machinist ze ziet"],

  // Events and the journal
  events: ["Events", "Meldingen"],
  journal: ["Journal", "Logboek"],
  run: ["Run", "Dienst"],
  timeInRun: ["Time since the run began", "Tijd sinds het begin van de dienst"],
  earlierEvent: ["To the event before", "Naar de vorige melding"],
  laterEvent: ["To the next event", "Naar de volgende melding"],
  play: ["Play", "Afspelen"],
  backToNow: ["Back to now", "Terug naar nu"],
  nothingKept: ["No run has been kept yet.", "Er is nog geen dienst bewaard."],
  register: ["Register", "Register"],
  remark: ["A remark for the register", "Een aantekening voor het register"],
  add: ["Add", "Toevoegen"],
};

/** @satisfies {Record<string, (...parts: string[]) => Phrase>} */
export const SENTENCES = {
  train: (name) => [`Train ${name}`, `Trein ${name}`],
  why: (question) => [`Why: ${question}`, `Waarom: ${question}`],
  shows: (signal, aspect) => [`signal ${signal} shows ${aspect}`, `sein ${signal} toont ${aspect}`],
  isDark: (signal) => [`signal ${signal} is dark`, `sein ${signal} is gedoofd`],
  moreBanners: (count) => [`${count} more`, `nog ${count}`],
  lockedRoutes: (routes) => [`Locked routes: ${routes || "none"}`, `Vastgelegde rijwegen: ${routes || "geen"}`],
  inJournal: (run, time) => [
    `From the journal: run ${run} at ${time}. Tap anything to ask why.`,
    `Uit het logboek: dienst ${run} om ${time}. Tik ergens op om te vragen waarom.`,
  ],
};

/** @type {Phrase[]} */
export const PAGE_HELP = [
  [
    "Tap a control to work it. For On sight, Cancel and the like, first choose that above the panel.",
    "Tik op een knop om hem te bedienen. Kies Op zicht, Herroepen en dergelijke eerst boven het tableau.",
  ],
  [
    "To keep a button down, rest your finger on it. A knob that springs back stays where you tap it, until you work something else.",
    "Laat uw vinger op een knop om hem ingedrukt te houden. Een knop die terugveert blijft staan waar u tikt, tot u iets anders bedient.",
  ],
  [
    "Tap a signal, point, track or lamp to ask why. To ask about a knob, key or lever, keep your finger on it.",
    "Tik op een sein, wissel, spoor of lamp om te vragen waarom. Houd daarvoor bij een knop, sleutel of handel uw vinger erop.",
  ],
  [
    "Drag to move, and pinch or scroll to zoom. The strip above the diagram shows the whole station.",
    "Sleep om te schuiven, en knijp of scrol om te zoomen. De strook boven het sporenplan toont het hele station.",
  ],
  ["Tap a Dutch label to see its English.", "Tik op een opschrift voor de Engelse vertaling."],
  [
    "Trains and the blue of locked routes are an aid that no real panel has. Controls on a dashed plate are out on the track.",
    "De treinen en het blauw van vastgelegde rijwegen heeft een echt tableau niet. Knoppen op een gestreepte plaat zitten buiten langs de baan.",
  ],
];

/** @type {Phrase[]} */
export const KEYBOARD_HELP = [
  [
    "Type the name of a signal, point, lever, line or button to go to it. The arrows go to its neighbours.",
    "Typ de naam van een sein, wissel, handel, spoor of knop om erheen te gaan. De pijltjes gaan naar de buren.",
  ],
  [
    "Enter works it, and Shift with an arrow turns a key or knob. ? asks why.",
    "Enter bedient, en Shift met een pijltje draait een sleutel of knop. ? vraagt waarom.",
  ],
  ["A full stop goes to the control that is lit.", "De toets met de punt (.) gaat naar de knop die oplicht."],
  ["+ and − zoom. Escape closes, and lets go.", "+ en − zoomen. Escape sluit, en laat los."],
];

/** @type {Record<string, string>} */
const NOTCHES = { normal: "normaal", reverse: "omgelegd", left: "links", right: "rechts", in: "in", out: "uit" };

/**
 * @param {string} name Of a lever's notch, such as "left 90".
 * @returns {Phrase}
 */
export const notchWords = (name) => [name, name.replace(/[a-z]+/g, (word) => NOTCHES[word] ?? word)];
