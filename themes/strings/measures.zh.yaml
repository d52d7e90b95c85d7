measures:
  title: 小節
  summary: 共 {n} 小節。選取一小節，即可對照各本。
  summary_one: 共一小節。
  machine: 除編者校正之處外，小節均由機器切分、對齊。
  none_transcribed: 音符未經轉錄。
  to_text: 閱讀轉錄本。
  to_scans: 查看書影。
  partly: 全曲 {all} 小節中，有 {n} 小節含未轉錄的譜表，此處從缺。
  panel: 各本中的這一小節
  measure: 第 {number} 小節
  cited: ，第 {number} 小節
  in: "{name}第 {number} 小節"
  page: 第 {page} 頁
  previous: 上一小節
  next: 下一小節
  go_to: 小節
  go: 顯示
  no_such: 沒有第 {number} 小節。
  lacking: 此本無
  not_transcribed: 未轉錄
  staves_not_transcribed: 第 {staves} 行譜表未轉錄
  shared: 與鄰近小節相連，其間未找到小節線
  concordance: 各本對照
