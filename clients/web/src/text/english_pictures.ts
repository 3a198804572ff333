import { CadStage } from "#v1/cad_calls";

/** The words for shapes and pictures, and for the STEP files that shapes come from. */
export const englishPictures = {
  goesIn: (name: string, direction: string, fitted: number) =>
    `3D view: ${name} goes in along ${direction}. Parts in place: ${fitted}.`,
  finishedUnit: "The finished unit",
  showAgain: "Show again",
  noShape: "This step has no shape to show.",
  pictureOf: (name: string) => `Picture of ${name}`,
  noView: (cause: string) => `No 3D view: ${cause}`,
  noPhoto: (cause: string) => `No picture: ${cause}`,
  fileMissing: "its file has not been uploaded.",
  fileUnreadable: "its file is damaged.",

  play: "Play",
  stepBack: "Previous step",
  stepOn: "Next step",
  stepShown: "Step shown",
  stepOf: (n: number, all: number) => `Step ${n} of ${all}`,
  hasPicture: "picture",
  stepHasNoPicture: "This step has no picture.",
  addPicture: "Add a picture",
  changePicture: "Change the picture",
  removePicture: "Remove it",
  picturesHelp: "Orders opened from then on show it.",
  notAPicture: (name: string) =>
    `${name} is not a PNG, JPEG, WebP or GIF picture, or it is damaged. Save a drawing as PNG.`,
  partIsGone: "The product has changed meanwhile, and no longer has this part.",

  cadStages: {
    [CadStage.UNSPECIFIED]: "Sending the file…",
    [CadStage.WAITING]: "Waiting for another upload…",
    [CadStage.READING]: "Reading the assembly…",
    [CadStage.MESHING]: "Working out the surfaces…",
    [CadStage.FINDING_CONTACTS]: "Finding the parts that touch…",
    [CadStage.SWEEPING]: "Finding each part's way in…",
    [CadStage.DRAWING]: "Making the 3D view…",
  },
  cancelUpload: "Cancel",
  oneAssembly: "Choose one STEP assembly, with no other STEP files than those that it links to.",
  shapesAlone: "A glb file has only shapes. Choose it together with a model or a parts table.",
  cadOptions: "If the STEP file needs help",
  tolerance: "Contact tolerance",
  moreDirections: "More directions",
  excludedParts: "Parts to leave out",
  severalSolids: "A part with several solids",
  staysOne: "Stays one part",
  isSplit: "Is split (--split-solids)",
};
