# The interface in Chinese. The keys are those of en.yaml.
list: 、
nav:
  label: 本書
  skip: 跳至正文
  home: 首頁
  works: 作品
  witnesses: 版本
  agreement: 異同
  signs: 譜字
  search: 檢索
  essays: 論述
  scheme: 切換深淺色
  repository: 原始檔案
  made_with: 以 Variorum 編成
notation:
  suzipu: 俗字譜
  lulupu: 律呂譜
  jianzipu: 減字譜
  gongche: 工尺譜
  organ: 管風琴譜
  staff: 五線譜
layer:
  music: 樂譜
  text: 文字
role:
  title: 題
  mode: 調
  preface: 序
  lyrics: 正文
  other: 注
kind:
  pitch: 音高
  secondary: 附加符號
  rhythm: 節奏
  underlay: 字譜對位
  wording: 異文
  form: 異體
  addition: 衍
  omission: 脫
  editorial: 校者按
status:
  checked: 已校
  imported: 匯入
  machine_at: 機器識讀，未校，置信度 {percent}%
  doubtful_at: 機器識讀，存疑，置信度 {percent}%
  machine_short: 機讀 {percent}%
  unfound: 機器在此處未識出字
works:
  count: "{n} 篇"
  all: 全部 {n} 篇
  with_music: 有譜之作
  only_music: 只列有譜的 {n} 篇
  variants: 校記 {n} 條
work:
  text: 文本
  edited: 校定本
  compare: 諸本對照
  about: 關於本篇
  score: 樂譜
  poem: 歌詞
  view: 譜式
  staff: 五線譜
  original: 原譜
  cipher: 簡譜
  facsimile: 書影
  voice: 第 {number} 聲部
  bar: 第 {number} 小節
  mode_is: "{gong}均{final}調"
  witness_count: "{n} 種版本"
  witness_notice: "{name}：照錄原文，與校定本不同處加標記。"
  machine_notice: "{n} 字為機器識讀，未經校對。"
  doubtful_notice: 其中 {n} 字存疑。
  notated_in: "{notation}。"
  beat_rhythm: 板眼依原譜；一拍之內各音的時值與散板的時值為校者所擬。
  no_rhythm: 原譜不記時值，播放所用時值為校者所擬。
  uneven: 所在小節時值不合
  uneven_note: 加底線的譜字，其聲部在該小節的時值與他部不合，未作改動。
  out_of_mode: 調外音
  out_of_mode_note: † 表示調外音。
  no_witness: 本篇尚無已錄入的版本。
  hint: 點選任一音符或文字，即可比對各本原跡；再按方向鍵可逐字移動。
  key: 凡例
  key_machine: 藍字為機器識讀，未經校對。數字是置信度（百分比），存疑者加問號。
  related: 相關作品
  related_by_melody: 旋律相近
  related_by_words: 文字相近
  more_like_this: 檢索相似的旋律
  commentary: 箋注
  downloads: 下載
  critical_mei: MEI（含校記）
  collation_json: 對校表（JSON）
  revisions: 修訂記錄
  earlier_revisions: 更早的修訂
  report: 報告錯誤
  edit: 編輯箋注
  neighbours: 前後篇目
  previous: 上一篇
  next: 下一篇
apparatus:
  title: 校記
  none: 沒有異文。
  forms: 異體字（{n} 條）
  omitted: （脫）
  nothing: （無）
  no_sign: 無譜字
  emended: 校改
  chosen: 校者擇定
  doubtful: 存疑，未校
  permalink: 本條連結
compare:
  filters: 顯示哪些差異
  only: 只看有差異處
  edited: 校定本
player:
  play: 播放
  stop: 停止
  tempo: 速度
  from_here: 從此處播放
panel:
  label: 各本原跡
  previous: 上一字
  next: 下一字
  close: 關閉
  nothing: 此處無字
  in_facsimile: 在{name}書影中查看
  alternative: 或作 {value} {percent}%
  to_apparatus: 見校記
  cite: 引用此處
  report: 報告錯誤
  edit: 修改
  edit_in: 修改{name}的錄文
  failed: 未能載入。請檢查連線後再試。
viewer:
  witness: 版本
  page: 頁
  next: 下一頁
  previous: 上一頁
  zoom_in: 放大
  zoom_out: 縮小
  canvas: 書影。左右方向鍵翻頁，加減號縮放。
  untranscribed: 本頁尚無錄文。
witness:
  none: 本書尚未收入任何版本。
  siglum: 簡稱
  date: 年代
  repository: 藏地
  credit: 來源
  rights: 版權
  no_rights: 未註明。
  readings: 錄文
  checked: 已校 {n} 字
  imported: 匯入 {n} 字
  machine: 機器識讀未校 {n} 字，其中 {doubtful} 字存疑
  unread: 尚未錄入。
  manifest: 供其他閱覽器使用的清單
  contents: 目錄（{n} 篇）
  page_count: "{n} 頁"
  page_of: "{name}第 {page} 頁"
  specimen: 樣張
  specimen_note: 這是為示例而繪製的樣張，並非歷史文獻。
  modern: 今本
  modern_note: 這是現代整理本，列入對校，但不參與校定本的取捨。
agreement:
  title: 諸本異同
  none: 尚無可供兩本比較的作品。
  pairs_note: 兩本都有字之處，彼此相同的百分比；下方小字是所比的字數。異體字視為相同，存疑的機器識讀不計。
  alike: "{total} 處中 {count} 處相同"
  heat: 異文分佈
  heat_note: 每一色帶是一篇作品，自首至尾，異文越密，顏色越深。數字是各本與校定本不同的處數。
  work: 作品
  along: 自首至尾
  places: "{total} 處中 {count} 處有異文"
signs:
  note: 各本所用的全部譜字及其次數。點選一字，可看它的所有字例。
  instances: 共 {n} 例。
  instances_note: 下加紅線者，校定本作別的譜字。
cite:
  title: 引用
  in: 載
  stop: 。
  edited_by: "{editors} 校訂"
  version: 第 {version} 版
  place: ，{place}
  syllable: 第 {number} 字
  entry: 校記 {place}
  copy: 複製引文
  copied: 已複製
