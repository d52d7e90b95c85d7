"""Turns KuiSCIMA's labels into Variorum's typed spellings."""

from typing import Any

PITCHES = {
    "HE": "合", "SI": "四", "YI": "一", "SHANG": "上", "GOU": "勾", "CHE": "尺",
    "GONG": "工", "FAN": "凡", "LIU": "六", "WU": "五", "GAO_WU": "高五",
}  # fmt: skip
SECONDARIES = {
    None: "", "DA_DUN": "大頓", "XIAO_ZHU": "小住", "DING_ZHU": "丁住", "DA_ZHU": "大住", "ZHE": "折", "YE": "拽",
}  # fmt: skip
LULU = {
    "HUANGZHONG": "黃鐘", "DALV": "大呂", "TAICU": "太簇", "JIAZHONG": "夾鐘", "GUXIAN": "姑洗", "ZHONGLV": "仲呂",
    "RUIBIN": "蕤賓", "LINZHONG": "林鐘", "YIZE": "夷則", "NANLV": "南呂", "WUYI": "無射", "YINGZHONG": "應鐘",
    "HUANGZHONG_QING": "黃鐘清", "DALV_QING": "大呂清", "TAICU_QING": "太簇清", "JIAZHONG_QING": "夾鐘清",
    "ZHE_ZI": "折字",
}  # fmt: skip
JIANZI = {
    "LEFT_FINGER_DA": "大", "LEFT_FINGER_SHI": "食", "LEFT_FINGER_ZHONG": "中", "LEFT_FINGER_WU": "名",
    "RIGHT_TIAO": "挑", "RIGHT_DA": "打", "RIGHT_GOU": "勾", "RIGHT_MO": "抹", "RIGHT_TI": "剔", "RIGHT_LI": "歷",
    "RIGHT_BO": "擘", "RIGHT_JUAN_2": "涓", "RIGHT_CUO": "撮",
    "TECHNIQUE_SAN_YIN": "散", "TECHNIQUE_FAN_QI": "泛起", "TECHNIQUE_FAN_ZHI": "泛止",
    "LEFT_YAN_2": "罨", "LEFT_DAI_QI_2": "帶起", "LEFT_YIN_SHANG_2": "引上", "LEFT_YIN_XIA": "引下", "LEFT_NAO": "猱",
    "LEFT_SHANG": "上", "LEFT_XIA": "下", "LEFT_YIN": "吟", "LEFT_WAI": "外", "LEFT_DUI_AN": "對按",
    "LEFT_ZHUA_QI": "抓起", "O_CONGTOUZAIZUO": "從頭再作", "O_QUZHONG": "曲終",
}  # fmt: skip


def suzipu(pitch: str, secondary: str) -> str:
    """Spell a pitch with its secondary sign, if any."""
    return f"{pitch}:{secondary}" if secondary else pitch


SUZIPU = [suzipu(pitch, secondary) for pitch in PITCHES.values() for secondary in SECONDARIES.values()]


def _leaves(node: Any) -> list[str]:
    content = node.get("content") if isinstance(node, dict) else node
    if isinstance(content, dict):
        return _leaves(content)
    if isinstance(content, list):
        return [leaf for part in content for leaf in _leaves(part)]
    if not isinstance(node, dict) or not node.get("children"):
        return [JIANZI.get(content, str(content))] if content else []
    leaves = [leaf for child in node["children"] for leaf in _leaves(child)]
    if content == "⿱" and len(leaves) == 2 and all(leaf.isdigit() for leaf in leaves):
        return [{"10-1": "11", "10-2": "12"}.get("-".join(leaves), "-".join(leaves))]
    return leaves


def _jianzipu(tree: Any) -> str:
    spelt = ""
    for leaf in _leaves(tree):
        spelt += "." + leaf if spelt[-1:].isdigit() and leaf[0].isdigit() else leaf
    return spelt


def spell(notation: str, label: Any) -> str:
    """Spell a label; an empty one gives the empty string."""
    if not label:
        return ""
    if notation == "jianzipu":
        return _jianzipu(label)
    if not label.get("pitch"):
        return ""
    if notation == "lulupu":
        return LULU[label["pitch"]]
    return suzipu(PITCHES[label["pitch"]], SECONDARIES[label.get("secondary")])
