import { CadStage } from "#v1/cad_calls";
import type { englishPictures } from "./english_pictures";

export const chinesePictures: typeof englishPictures = {
  goesIn: (name, direction, fitted) =>
    `三维视图：${name} 沿 ${direction} 装入。已装 ${fitted} 个零件。`,
  finishedUnit: "装配完成的产品",
  showAgain: "再看一次",
  noShape: "此工步没有可显示的模型。",
  pictureOf: (name) => `${name} 的图片`,
  noView: (cause) => `无法显示三维视图：${cause}`,
  noPhoto: (cause) => `无法显示图片：${cause}`,
  fileMissing: "文件尚未上传。",
  fileUnreadable: "文件已损坏。",

  play: "播放",
  stepBack: "上一工步",
  stepOn: "下一工步",
  stepShown: "当前显示的工步",
  stepOf: (n, all) => `第 ${n} 步，共 ${all} 步`,
  hasPicture: "有图片",
  stepHasNoPicture: "此工步没有图片。",
  addPicture: "添加图片",
  changePicture: "更换图片",
  removePicture: "移除图片",
  picturesHelp: "此后新建的工单将显示该图片。",
  notAPicture: (name) => `${name} 不是 PNG、JPEG、WebP 或 GIF 图片，或已损坏。图纸请另存为 PNG。`,
  partIsGone: "产品已被修改，不再包含此零件。",

  cadStages: {
    [CadStage.UNSPECIFIED]: "正在上传文件…",
    [CadStage.WAITING]: "正在等待其他上传完成…",
    [CadStage.READING]: "正在读取装配体…",
    [CadStage.MESHING]: "正在计算表面…",
    [CadStage.FINDING_CONTACTS]: "正在查找接触的零件…",
    [CadStage.SWEEPING]: "正在计算各零件的装入方向…",
    [CadStage.DRAWING]: "正在生成三维视图…",
  },
  cancelUpload: "取消",
  oneAssembly: "请只选择一个 STEP 装配体，以及它所引用的 STEP 文件。",
  shapesAlone: "glb 文件只包含形状，请与模型或零件表一起选择。",
  cadOptions: "STEP 文件的读取选项",
  tolerance: "视为接触的间隙",
  moreDirections: "其他装配方向",
  excludedParts: "要排除的零件",
  severalSolids: "含多个实体的零件",
  staysOne: "仍为一个零件",
  isSplit: "拆分（--split-solids）",
};
