"""The words by which publishers name their columns. They steer guesses, and never a value."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=10_000)
def folded(text: str) -> str:
    """Without case, accents or punctuation: "AnzahlFälle_7" is "anzahl falle 7"."""
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFC", text))
    return " ".join(re.sub(r"[^\w%+]|_", " ", text.casefold().replace("ı", "i")).split())


class Words:
    """`name in words`: the name has one of the whole words, or one of the stems anywhere."""

    def __init__(self, whole: str = "", stems: str = "") -> None:
        parts = [rf"\b{word}\b" for word in whole.split()] + stems.split()
        self._pattern = re.compile("|".join(parts).replace("_", " "))

    def __contains__(self, name: str) -> bool:
        return bool(self._pattern.search(folded(name)))

    def is_all_of(self, name: str) -> bool:
        return bool(self._pattern.fullmatch(folded(name)))


DATE = Words(
    "data dato dt time tarih tanggal ngay",
    r"date(?!d) datum fecha timestamp дата 日付 日期 年月日 날짜 일자 تاريخ",
)
DAY = Words("t days? tage? jours? dias? giorn[oi] dag dzien день 日 天 일 time tiempo temps zeit")
WEEK = Words(
    "wk kw se sem uge uke tydzien",
    "week woche semaine semana settimana vecka viikko недел 週 周 주차",
)
MONTH = Words("months? mois mes mese maand 月 월", "monat месяц yearmonth")
YEAR = Words("yr an ano anno annee jaar ar rok год 年 年份 년 연도", r"year\b jahr\b")
SIDE_DATE = Words(
    "dob end",
    "birth geburt nacim death deces outcome discharg recover updat publi extract datenstand",
)
ISO_WEEK = Words("kw uge uke", r"\biso woche semaine settimana vecka viikko tydzien jahr jaar 週")
MMWR_WEEK = Words("", r"mmwr cdc \bepi")

CASES = Words(
    "cas ili ill inf sick pcr fall",
    "case casos casi\\b confirm numconf positi infec infiz infett contagi faelle falle fallzahl "
    "gevallen zakaz przypad kasus vaka inciden ilitotal случа заболе зараж "
    "陽性 阳性 確診 确诊 感染 "
    "病例 患者 확진",
)
COUNT = Words("n count value number valor valeur wert", "anzahl aantal nombre 人数 件数")
OTHER_OUTCOME = Words(
    "tot dead died icu uci",
    "death deces deced fallec muert obito morti todes verstorb overled recover recuper guarit "
    "gueri genes geheilt hospit ospedal test tampon prueba vaccin suspect sospett probab negativ "
    "provider specimen processed умер смерт выздор 死亡 検査 检测 治愈 退院 疑似 사망 검사",
)
RATE = Words(
    "per pro par por pct ratio taux tasa tasso",
    r"\brate rate\b % percent prozent 100_?k 100_?000 million inzidenz proportion share 率",
)
DERIVED = Words("avg mean ma", "smooth averag previous change varia rolling last 7 14")
IDENTIFIER = Words(
    "id uid no nr code codes fips zip age alter edad idade eta sex[eo]? sesso "
    "lat lon long index row unnamed iso[23]? code3",
    r"codice codigo gender geschlecht latitud longitud populat \bpop einwohner pruid "
    "年齢 年龄 番号",
)
PLACE = Words("lat lon long", r"latitud longitud populat \bpop einwohner")

NEW = Words(
    "new neue? daily weekly nuov[oi] nuev[oa]s? nov[oa]s? nouveaux",
    "today taeglich taglich diari inciden новы 新增 新規 신규",
)
CUMULATIVE = Words("cum", "cumul kumul acumul accumul 累計 累计 累積 누적")
TOTAL = Words("sum summe gesamt всего", "total")
CURRENT = Words(
    "ill sick beds? icu",
    "activ aktiv attual ativo current prevalen totale_positivi hospitali[sz]ed intensiv "
    "現在 现有 现存",
)

EVERYONE = Words(
    r"(grand_|sub)?total(e|es|t)? totaal all alle tous todos tutti ambos both gesamt insgesamt sum "
    r"summe overall world global national nationwide nacional 00\+ всего итого 合計 合计 总计 総数 "
    r"全国 합계 전국 (all|both|total)_\w+(_\w+)? \w+_total"
)

MISSING = frozenset(
    {"", "na", "n a", "nan", "null", "none", "nil", "x", "nd", "n d", "nr", "k a", "s d"}
    | {"missing", "unknown", "not available", "not reported", "no data"}
)


def is_missing(cell: str) -> bool:
    """Dashes, dots and the like fold to nothing."""
    return folded(cell) in MISSING


def names_a_column(text: str) -> bool:
    return any(text in words for words in (DATE, DAY, WEEK, YEAR, CASES, COUNT))
