encoded:
  measure: 第 {number} 小節
  measures: 第 {first}–{last} 小節
  pages: 小節
  onward: 接第 {first} 小節
  lacking: 此本無這些小節。
  hint: 點選任一小節，可見其異文。着色的音符與記號為各本相異之處。
  specimen: 此為示例樣本，並非歷史文獻。
  and: "{first}、{second}"
  reading: "{witnesses}作 {value}"
  alternative: 或作 {value}
  edited: 校定本：
  chosen: 編者所取：
  emended: 校改：
  own: 此為編碼檔案原有的校記。
  none_here: 這些小節沒有異文。
  none_in_measure: 各本於此相同。
  later: 以下各頁
  whole_apparatus: 全部校記
  previous: 上一小節
  next: 下一小節
  anchor: 在校訂檔中寫作：
  in_image: "{name}第 {number} 小節"
  original: 原始檔案
  omitted: 僅見於{name}的原始檔案：{list}。
  lost: 校定本的 {format} 檔案未能保留：{list}。
kind:
  accidental: 變音記號
  slur: 連線
  articulation: 奏法
  ornament: 裝飾音
  dynamics: 力度
  pedal: 踏板
  fingering: 指法
  text: 文字
  structure: 結構
  other: 其他
