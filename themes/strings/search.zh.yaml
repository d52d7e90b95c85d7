# The search page in Chinese. The keys are those of search.en.yaml.
search:
  query: 旋律或文字
  placeholder: 幾個音，或任意字詞
  submit: 檢索
  undo: 退格
  clear: 清除
  play: 播放
  play_passage: 播放此段
  no_script: 檢索需要 JavaScript。本書其餘部分無需它也可閱讀。
  pad:
    label: 旋律輸入方式
    keys: 按鍵
    notes: 鍵盤
    cipher: 簡譜
    gongche: 工尺譜
    suzipu: 俗字譜
    contour: 輪廓
    up: 上行
    down: 下行
    repeat: 同音
    low: 低八度 {sign}
    high: 高八度 {sign}
  example:
    notes: "請輸入 A 至 G 的音名，可加 #、b 及八度，如 F4 Ab4 G4 F4。"
    cipher: "請輸入 1 至 7，低八度後加逗號，高八度後加 '，如 5, 6, 1 2 3 1'。"
    gongche: 請輸入合、四、一、上、尺、工、凡、六、五、乙，低八度後加 -，高八度後加 +，如「上 尺 工 六 上+」。
    suzipu: 請輸入合、四、一、上、勾、尺、工、凡、六、五、高五或其拼音，如「上 工 尺 上」。
    lulupu: 請輸入律名，如「黃鐘 太簇 姑洗 黃鐘清」。
    contour: 首音作 *，其後上行作 U，下行作 D，同音作 R，如 *UDDR。
    codestring: 同音作 -，上行級數作 A 至 Z，下行級數作 a 至 z，如 A-Cb。
  hint: 旋律不拘調高；文字遍檢題名、正文與解說，繁簡皆可。
  as:
    label: 讀作
    auto: 自動判斷
    text: 文字
    notes: 音名
    cipher: 簡譜
    gongche: 工尺譜
    suzipu: 俗字譜
    lulupu: 律呂譜
    contour: 輪廓
    codestring: F-TEMPO 音程串
  match:
    label: 比對
    near: 樂句，容差一音
    exact: 樂句，完全相同
    like: 全曲相似
  filter:
    all: 全部
    witness: 版本
    notation: 譜式
    mode: 宮調
    collection: 曲庫
  like: 與《{title}》相似的旋律
  searching: 檢索中……
  found: 共 {n} 條
  found_so_far: 已得 {n} 條
  more: 繼續檢索
  no_melody: 沒有相合的旋律。請減少音數或放寬篩選。
  no_text: 沒有找到這些文字。請減少字數或放寬篩選；若是旋律，請在各音之間加空格。
  failed: 無法載入檢索檔案。請檢查網路，重新載入本頁後再試。
  omitted: 以下曲庫過大，不能在本頁檢索：{names}。
  edited: 校定本
  voice: 第 {n} 聲部
  notes: 第 {first}–{last} 音
  distance: 距離 {distance}
  also: 又見
  more_places: 另有 {n} 處
  more_like_this: 相似旋律
  machine: 機器識讀
  steps_only: 音高不詳
  kind:
    diatonic: 升降有別
    wrong: 一音不同
    missing: 多一音
    extra: 少一音
    shared: 最長相同段
  role:
    commentary: 解說
    apparatus: 校者按
  problem:
    empty: 請用按鍵或鍵盤輸入三個以上的音（如 F4 Ab4 G4），或輸入文字。
    short: 旋律至少需要三個音。
    mistyped: 「{word}」無法讀作音符。
    punctuation: 標點不在檢索之列，請輸入字、詞或句子。
    long_text: 文字過長，最多 {n} 字。
    long_melody: 旋律過長，最多 {n} 個音。
    long_contour: 輪廓只能檢索 {n} 個音以內的樂句；比對全曲請輸入音高。
    few_words: 旋律太短，不能作全曲比對。請輸入二十個左右或更多的音，或改按樂句比對。
    unknown_id: 沒有編號為「{id}」的旋律，請改為輸入其中幾個音。
