# Mainland usage. Every other string is that of zh.yaml, in simplified characters.
nav:
  repository: 源文件
status:
  imported: 导入
apparatus:
  permalink: 本条链接
panel:
  failed: 未能加载。请检查网络后再试。
witness:
  imported: 导入 {n} 字
