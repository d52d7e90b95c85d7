nav:
  relationships: 源流
relationships:
  title: 諸本源流
  none: 無法繪出關係樹。須有三種以上內容重疊、互有異文的版本，今人整理本不計在內。
  hypothesis: 僅為假說，並非定論
  unrooted: 異文相同的版本彼此相連，枝愈長則差異愈多。此樹無根：不能說明何種異文在先、何本抄自何本，也無法表示兼據兩種底本的情形。
  support_note: 數字是該分支在 {times} 次重新抽樣中出現的百分比。低於 {firm} 者畫作虛線，不過半數者不畫。
  three: 三種版本只有一種連法，故此樹僅表示各本與他本相去多遠。
  no_group: 沒有任何分組在過半數的重新抽樣中出現，故不畫分組。
  left_out: 今人整理本、存疑的機器識讀、殘缺之處和異體字均不計。脫文無論長短，只計一處。
  apart: 下列版本與其餘諸本重疊太少，無法定位：{sigla}。
  drawn: "{n} 種版本的無根樹。"
  places: 據 {n} 處異文
  groups: 分組及其依據
  groups_note: 組內諸本同作一字而組外諸本同作另一字，即為佐證；兩種異文都兼見於組內組外，即為反證。問號表示該處未計。
  support: 支持率 {percent}%
  for: 佐證 {n} 處
  against: 反證 {n} 處
  first: 前 {n} 處
  place: 位置
  absent: （無）
  present: （有）
  layers: 譜與文分看
  layers_note: 譜字與文字都支持的分組較為可信。兩者不合之處，或是所據底本不同。
  known: 所比處數
  alone: 獨有異文
  works: 逐篇分看
  works_note: 單篇的依據很少，但或可看出抄刻者在何處改換了底本。
