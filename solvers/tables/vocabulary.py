"""The usual answers in words, each with its level: 0 is a no, 3 will just do, and 5 is the best.

Spellings are `unaccented`, with `_` for a space.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from solvers.tables.cells import flag_of
from solvers.tables.direction import TAKING_PART
from solvers.tables.names import unaccented

NO, MAYBE, YES, BEST = 0.0, 3.0, 4.0, 5.0

_LEVELS = {
    5.0: "love loved best top ideal perfect excellent outstanding favourite favorite eager "
    "definitely must essential sehr_gut am_liebsten parfait excelente ottimo otimo uitstekend "
    "stimme_voll_zu stimme_voll_und_ganz_zu tout_a_fait_d'accord totalmente_de_acuerdo "
    "helemaal_eens concordo_totalmente 😍 ❤ expert absolutely unbedingt auf_jeden_fall absolument "
    "absolutamente por_supuesto assolutamente absoluut com_certeza thrilled super "
    "j'adore encantaria encanta adoro brilliant amazing fantastic delighted can't_wait must_have "
    "hell_yes sign_me_up top_pick favorit favori favorito favoriet ideale ideaal perfetto perfecto "
    "perfeito perfekt superleuk",
    4.5: "preferred prefer preferable great keen bevorzugt wunsch prefere preferee preferido "
    "want wanted "
    "preferida preferito preferita voorkeur ++ pref prefers prefiro prefiero preferisco je_prefere "
    "desired quiero quero voglio "
    "works_great works_well 😀 😃",
    YES: "good like liked interested interesting willing happy agree satisfied likely "
    "high suitable convenient important desirable accept accepted available free can can_do in "
    "together yes_please "
    "come can_come attend attending present office in_office in_the_office on_site onsite on "
    "open in_person campus on_campus lab work working all_day full_day whole_day any_time anytime "
    "gut gern gerne verfugbar anwesend buro im_buro vor_ort interessiert stimme_zu hoch ganztags "
    "bien bon disponible dispo presente presentiel bureau sur_site interesse interessee d'accord "
    "journee bueno oficina presencial interesado interesada de_acuerdo alto alta buono disponibile "
    "ufficio in_ufficio in_sede interessato d'accordo goed graag beschikbaar aanwezig kantoor "
    "op_kantoor geinteresseerd eens hoog bom disponivel escritorio interessado concordo + 👍 🙂 "
    "😊 🟢 wfo hq knowledgeable able gladly volontiers avec_plaisir con_gusto volentieri "
    "com_prazer excited j'aime gustaria gusta piace gosto leuk m'interesse interesa interessa "
    "passt da "
    "den_ganzen_tag toute_la_journee todo_el_dia tutto_il_giorno hele_dag dia_todo dia_inteiro "
    "yep yeah yup sure avail going on_duty rostered booked_in "
    "confirmed count_me_in works suits competent qualified eligible "
    "useful motivated enthusiastic prasenz dabei kann komme libre peux viens "
    "envie haute utile puedo voy fuerte posso ci_sono in_presenza kan wel coming "
    "op_locatie sterk vou livre bene bem",
    3.6: "probably be_fine be_ok could why_not warum_nicht pourquoi_pas por_que_no perche_no "
    "waarom_niet por_que_nao eher_ja plutot_oui mas_bien_si piu_si_che_no eerder_wel "
    "ok okay fine acceptable possible alright moglich posible possibile possivel mogelijk prima "
    "allowed no_objection nice_to_have open_to_it akzeptabel aceptable accettabile acceptabel "
    "aceitavel "
    "pode_ser "
    "voldoende sufficiente suficiente befriedigend razoavel",
    MAYBE: "maybe perhaps possibly tentative neutral indifferent unsure not_sure undecided average "
    "medium moderate fair so_so either flexible hybrid no_preference no_opinion don't_mind "
    "don't_care don't_know neither neither_agree_nor_disagree neither_like_nor_dislike vielleicht "
    "eventuell evtl egal mittel teils_teils peut_etre neutre moyen quizas quiza tal_vez regular "
    "geht_so so_lala mittelmassig bof comme_ci_comme_ca mas_o_menos asi_asi cosi_cosi gaat_wel "
    "matig mais_ou_menos assim_assim "
    "medio media forse neutro indifferente misschien neutraal gemiddeld talvez ? ~ 😐 🟡 🟠 "
    "might meh tbc provisional doubtful not_sure_yet tolerable "
    "passable ausreichend eventueel a_confirmer por_confirmar da_confermare a_confirmar da_igual "
    "tanto_faz indiferente wouldn't_mind could_live_with 🤔 🤷 ❔ ❓ △",
    2.7: "if_need_be ifneedbe if_needed if_necessary if_required if_must if_have_to in_a_pinch "
    "at_a_push last_resort under_reserve not_preferred not_ideal rather_not prefer_not reluctant "
    "available_but_not_preferred non_preferred unpreferred inconvenient wenn_notig falls_notig "
    "wenn_notwendig falls_notwendig falls_erforderlich wenn's_sein_muss wenn_es_sein_muss "
    "notfalls zur_not unter_vorbehalt ungern lieber_nicht si_necessaire si_besoin sous_reserve "
    "si_es_necesario si_fuera_necesario si_hace_falta en_caso_de_ser_necesario se_necessario "
    "se_serve con_riserva indien_nodig als_het_moet liever_niet onder_voorbehoud se_for_preciso "
    "awkward difficult if_stuck if_you're_stuck if_short se_precisar "
    "preferirei_di_no prefiro_nao prefiero_no",
    2.0: "dislike disagree poor bad low unlikely unhappy dissatisfied uninterested undesirable "
    "not_good not_great not_really schlecht niedrig stimme_nicht_zu mauvais faible pas_d'accord "
    "malo bajo baja en_desacuerdo basso scarso in_disaccordo slecht laag oneens mau ruim baixo "
    "discordo 🙁 ☹ 😞 probably_not no_knowledge eher_nicht eher_nein plutot_non plutot_pas "
    "mas_bien_no piu_no_che_si eerder_niet weak boring badly poorly not_much gering schwach "
    "langweilig uninteressant mal debil bassa debole saai zwak baixa fraco",
    1.0: "bottom pesimo pessimo fatal hate worst terrible awful stimme_uberhaupt_nicht_zu "
    "stimme_gar_nicht_zu "
    "pas_du_tout_d'accord totalmente_en_desacuerdo helemaal_oneens discordo_totalmente",
    NO: "conflict conflict_of_interest coi veto never no_way no_thanks not_at_all not_for_me "
    "cannot can't "
    "can_not can't_come cannot_come unable unavailable unacceptable unsuitable unwilling "
    "apart separate keep_apart offsite off_site ho please_no 🏠 "
    "impossible avoid exclude excluded deny denied decline declined reject "
    "blocked closed booked busy "
    "away absent out out_of_office ooo off day_off leave on_leave annual_leave holiday vacation "
    "a/l repos rtt riposo descanso folga rest_day "
    "pto sick travel travelling traveling wfh home at_home from_home work_from_home "
    "working_from_home remote remotely home_office homeoffice telework konflikt abwesend urlaub "
    "verhindert zuhause zu_hause nie gar_nicht geht_nicht conflit indisponible absente conge "
    "teletravail jamais pas_du_tout conflicto ausente teletrabajo casa en_casa remoto vacaciones "
    "nunca conflitto indisponibile assente smart_working ferie afwezig thuis thuiswerken vakantie "
    "nooit conflito indisponivel teletrabalho em_casa ferias 👎 🔴 -- "
    "absolutely_not definitely_not per_niente per_nulla para_nada en_absoluto helemaal_niet "
    "uberhaupt_nicht de_jeito_nenhum mobil mobiles_arbeiten passt_nicht clash je_n'aime_pas "
    "auf_keinen_fall keinesfalls surtout_pas de_ninguna_manera assolutamente_no absoluut_niet "
    "nope nah hard_no unavail off_duty off_campus apologies count_me_out "
    "forbidden refuse ruled_out ineligible dealbreaker out_of_the_question not_an_option "
    "doesn't_work doesn't_suit ausgeschlossen unmoglich hors_de_question inacceptable a_distance "
    "distanciel occupe ocupado occupato inaceptable imposible ni_hablar inaccettabile "
    "impossibile da_remoto niet verhinderd onmogelijk onacceptabel inaceitavel impossivel 🚫 ⛔ ×",
}
# These could name an option too, so they count only beside a word from above.
_BESIDE_OTHERS = {
    BEST: "dream",
    4.5: "priority",
    YES: "desk clinic shift duty playing fort forte gross stark solid strong here there",
    MAYBE: "learning middle",
    2.7: "reserve backup standby",
    NO: "online virtual rest mai tt",
}
# How far each qualifier moves a good word, and a bad one.
_QUALIFIERS = {
    "extremely strongly most completely totally absolutely definitely": (5.0, 1.0),
    "äußerst moltissimo muchisimo": (5.0, 1.0),
    "very highly really much a_lot sehr tres beaucoup muy mucho molto zeer heel erg muito": (
        4.8,
        1.2,
    ),
    "quite fairly moderately rather mostly eher plutot assez bastante abbastanza": (3.4, 2.3),
    "somewhat some etwas algo algum enigszins": (3.2, 2.4),
    "slightly a_little a_bit less wenig weniger un_peu peu poco pouco weinig minder": (2.7, 2.5),
    "least": (2.5, 3.0),
    "not_very not_so not_too not_that not_really eher_nicht pas_tres": (2.2, 3.0),
    "not not_at_all do_not don't no non nicht gar_nicht uberhaupt_nicht pas pas_du_tout niet "
    "helemaal_niet nao nada para_nada per_niente per_nulla": (NO, 3.6),
}
_NO_ANSWER = (
    "\\n k._a n/a #n/a n.a not_applicable not_ranked unranked not_rated not_entered no_answer "
    "no_response "
    "not_answered not_answered_yet not_specified no_choice no_second_choice "
    "no_other no_more none_of_these "
    "none_of_the_above nan null unknown k.a keine_angabe unbekannt inconnu sans_objet desconocido "
    "unkown "  # As Framadate spells it.
    "no_aplica sconosciuto onbekend n.v.t nvt desconhecido does_not_apply entfallt "
    "nicht_zutreffend trifft_nicht_zu keine_antwort non_applicable sans_reponse non_renseigne "
    "no_procede no_aplicable sin_respuesta non_applicabile nessuna_risposta niet_van_toepassing "
    "geen_antwoord nao_se_aplica nao_aplicavel sem_resposta"
)
_MAY_BE_NO_ANSWER = "none na no nope nah no_thanks not_really nil nothing nobody no_one "
_MAY_BE_NO_ANSWER += "keine keiner aucun aucune ninguno "
_MAY_BE_NO_ANSWER += "ninguna nessuno nessuna geen nenhum nenhuma "
_MAY_BE_NO_ANSWER += "kein keins nichts niemand neant rien nadie niente niets ninguem"
_ANYTHING = (
    "no_strong_preference no_particular_preference "
    "indifferente whenever wherever anything_else anyone_else any_others "
    "no_preference no_preferences no_pref no_prefs nopref noprefs "
    "any anything anyone anybody anywhere any_other either "
    "any_is_fine any_of_them whichever whatever don't_mind do_not_mind don't_care flexible egal "
    "keine_praferenz peu_importe pas_de_preference sans_preference indifferent cualquiera "
    "sin_preferencia qualsiasi nessuna_preferenza geen_voorkeur maakt_niet_uit qualquer tanto_faz "
    "sem_preferencia no_opinion not_bothered not_fussed pas_d'avis sans_avis n'importe da_igual"
)


def spellings(words: str) -> frozenset[str]:
    return frozenset(unaccented(word).replace("_", " ") for word in words.split())


_LEVEL = {word: level for level, words in _LEVELS.items() for word in spellings(words)}
_WEAK_LEVEL = {word: level for level, words in _BESIDE_OTHERS.items() for word in words.split()}
# These are answers only beside all the others of their scale.
_WHOLE_SCALES = (
    {"green": YES, "amber": MAYBE, "red": NO},
    {"gold": BEST, "silver": YES, "bronze": MAYBE},
    {"y": YES, "m": MAYBE, "n": NO},
    {"s": YES, "n": NO},
    {"o": YES, "n": NO},
    {"j": YES, "v": MAYBE, "n": NO},
    {"h": BEST, "m": MAYBE, "l": 2.0},
)
_QUALIFIER = {word: levels for words, levels in _QUALIFIERS.items() for word in spellings(words)}
NO_ANSWER, MAY_BE_NO_ANSWER, ANYTHING = map(spellings, (_NO_ANSWER, _MAY_BE_NO_ANSWER, _ANYTHING))

_FILLER = re.compile(
    r"\b(?:i am|i'm|i'd|i'll be|i|would|it's|it|this|that|to|please|have a|for me|me|mi|sorry"
    r"|sounds)\b"
)
_SUBJECT = re.compile(
    r"(?<=.) (?:fit|match|option|project|interest|interesse|pref|with|bien|be able)$"
)
_MODAL = re.compile(r"(can|could|might|will) (\w+)")
_A_PLAIN_NO = re.compile(r"(?:no|nein|non|nee|nao) ?, ")  # "No, never" is no double negative.
_OF_TIME = re.compile(r"^(?:schedul(?:e|ing)|time(?:table)?|class) (?=conflict$|clash$)")
_CANNOT = re.compile(
    r"(?:do not assign|can't|cannot|can not|won't|unable|unwilling|not (?:able|willing)|(?:do not"
    r"|don't) want"
    r"|(?:je )?ne (?:peux|veux) pas|no (?:puedo|quiero)|non (?:posso|voglio)|nao (?:posso|quero)"
    r"|(?:ich )?(?:kann|will|mochte) (?:ich )?nicht|(?:ik )?(?:kan|wil) (?:ik )?niet)"
    r"(?: (?!wait|say|tell|decide|choose|mind|miss|complain|lose|skip|refuse|resist)\w+(?: (?:there"
    r"|here|then|in|at all))?)?"
)
_CONDITION = re.compile(r"(.+?) ((?:if|wenn|falls|si|se|indien|als) .+)")
_CLOCK = r"(?:\d{1,2}(?:[:.h]\d\d)?(?::00)? ?(?:[ap]\.?m\.?|[ap]\b|h|uhr|u(?:ur)?|noon)?"
_CLOCK += r"|noon|midday|midnight|midi|(?<=[ -])(?:close|late))"
_BARE_CLOCK = r"(?:[01]\d|2[0-3])(?:00|15|30|45)"
_PART_OF_DAY = (
    r"[ap]m|mornings?|afternoons?|evenings?|half ?day|vormittags?|nachmittags?|halbtags|matin"
    r"|apres.midi|manana|tarde|mattina|pomeriggio|ochtend|middag|manha"
)
_FROM = r"from|ab|von|des?|a partir de(?: las)?|desde(?: las)?|dalle|van(?:af)?|das"
_UNTIL = r"until|till?|bis|jusqu'a|hasta(?: las)?|fino alle|tot|ate(?: as)?"
_SPAN = (
    rf"(?:(?:(?:{_FROM}) )?{_CLOCK} ?(?:-|to|a|as|alle|{_UNTIL}) ?{_CLOCK}"
    rf"|{_BARE_CLOCK} ?- ?{_BARE_CLOCK}|(?:{_FROM}|{_UNTIL}|after|before|apres|avant) {_CLOCK}"
    rf"|\d{{1,2}}:\d\d(?::00)?(?: ?[ap]m)?|[1-9]\d?(?:[.,]\d+)? ?(?:h|hrs?|hours?|std|[ap]m)"
    rf"|{_PART_OF_DAY})"
)
_HOURS = re.compile(rf"{_SPAN}(?:(?:[,;/&]| and| only| ) ?(?:{_SPAN})?){{0,8}}")
_PLACEHOLDER = re.compile(
    r"\W*(?:(?:please )?(?:select|choose)(?: one| an? \w+)?|bitte (?:aus)?wahlen|choisir|choisissez"
    r"|seleccion[ae]r?|tb[adc]|undecided|not sure(?: yet)?|don't know(?: yet)?|no idea"
    r"|dunno|idk|unsure|(?:ich )?weiss (?:ich )?(?:noch )?nicht"
    r"|(?:je )?(?:ne )?sais pas|no (?:lo )?se"
    r"|non (?:lo )?so|(?:ik )?weet (?:het |ik )?(?:nog )?niet|nao sei"
    r"|(?:not yet|noch nicht|pas encore|non ancora|nog niet|ainda nao|aun no) \w+|sin \w+ aun)\W*"
    r"|[(\[<](?:(?:left )?blank|empty|none|leer|vide)[)\]>]"
    r"|[-?_/.]{2,}|[?/.]|#(?:ref|value|name)[!?]?"
)
_GRADE = re.compile(r"([a-f])([+*-]?)")
_LONGEST = 80


@lru_cache(maxsize=4096)
def phrase(cell: str) -> str:
    """A cell as the vocabulary spells it."""
    text = unaccented(cell[: _LONGEST + 1]).replace("\ufe0f", "").rstrip(".! ").removesuffix("(e)")
    return " ".join(re.sub(r"(?<=[a-z])[-_](?=[a-z])|,", " ", text).split()) or cell


def level_of(cell: str) -> float | None:
    """The level of an answer in words, if it is a usual one."""
    text = phrase(cell)
    if (flag := flag_of(cell)) is not None:
        return YES * flag
    if len(text) > _LONGEST:
        return None
    if text in _LEVEL:
        return _LEVEL[text]
    if text in NO_ANSWER or text in MAY_BE_NO_ANSWER or text == "/":
        return NO
    if _A_PLAIN_NO.match(unaccented(cell)):
        return NO
    if text.startswith("(") and text.endswith(")") and level_of(text[1:-1]):
        return _LEVEL["if need be"]  # Doodle writes it as "(OK)".
    if set(text) <= set("*★⭐") and len(text) <= BEST:
        return float(len(text))
    bare = _OF_TIME.sub("", " ".join(_FILLER.sub(" ", text).split()))
    if _CANNOT.fullmatch(bare) or bare == "no":
        return NO
    bare = "if must" if bare == "if have" else bare
    if bare not in _LEVEL and _qualified(bare) is None:
        bare = _SUBJECT.sub("", bare)
        modal = _MODAL.fullmatch(bare)
        bare = modal[1] if modal and TAKING_PART.fullmatch(modal[2]) else bare
    level = _LEVEL.get(bare, _qualified(bare))
    if level is None and (terms := _CONDITION.fullmatch(bare)):
        level = _LEVEL.get(terms[2]) if terms[1] == "only" or _LEVEL.get(terms[1]) else None
    return _by_opening(unaccented(cell)) if level is None else level


def scale_levels(answers: Sequence[str], beside_ticks: bool = False) -> dict[str, float | None]:
    """The level of each answer. A verb that several share, as in "Happy to teach", is set aside."""
    levels = {answer: level_of(answer) for answer in answers}
    is_a_scale = beside_ticks or any(level is not None for level in levels.values())
    for answer in [answer for answer in answers if levels[answer] is None]:
        degree = _QUALIFIER.get(phrase(answer))  # "A lot" and "A little" answer "How much?".
        levels[answer] = degree[0] if degree and degree[0] else None
        if is_a_scale and levels[answer] is None:
            levels[answer] = _WEAK_LEVEL.get(phrase(answer))
    if None in levels.values() and len(answers) <= _LONGEST:
        said = {answer: phrase(answer).split() for answer in answers}
        uses = Counter(word for own in set(map(tuple, said.values())) for word in set(own))
        shared = {word for word in uses if uses[word] > 1 and TAKING_PART.fullmatch(word)}
        for answer in [answer for answer in answers if levels[answer] is None]:
            rest = " ".join(word for word in said[answer] if word not in shared)
            levels[answer] = level_of(rest) if rest else None
    return levels


def is_placeholder(cell: str) -> bool:
    """Whether the cell is like `-- Select --`, `(none)` or `not sure yet`."""
    return bool(_PLACEHOLDER.fullmatch(phrase(cell.strip())))


def is_hours(cell: str) -> bool:
    """Whether the cell is like `9-5`, `09:00 AM - 05:00 PM`, `4 h` or `morning`."""
    return len(cell) <= _LONGEST and bool(_HOURS.fullmatch(unaccented(cell)))


def grade_levels(cells: Iterable[str]) -> dict[str, float]:
    """Levels if the cells make a whole scale: Y, M and N, say, or A down to F, which is a no."""
    letters = {cell: phrase(cell) for cell in cells}
    for scale in _WHOLE_SCALES:
        if set(letters.values()) == scale.keys():
            return {cell: scale[letter] for cell, letter in letters.items()}
    grades = {cell: _GRADE.fullmatch(letter) for cell, letter in letters.items()}
    steps = {"": 0.0, "+": 0.2, "*": 0.2, "-": -0.2}
    levels = {
        cell: NO if grade[1] == "f" else BEST - "abcde".index(grade[1]) + steps[grade[2]]
        for cell, grade in grades.items()
        if grade
    }
    return levels if len(levels) == len(grades) and any(levels.values()) else {}


def _qualified(text: str) -> float | None:
    """`very interested`, `somewhat disagree`, `like a lot`."""
    text = re.sub(r"(.+) (?:a lot|very much|a great deal)$", r"very \1", text)
    text = re.sub(
        r"(.+) (somewhat|a little|a bit|beaucoup|un peu|mucho|molto|poco|muito|pouco)$",
        r"\2 \1",
        text,
    )
    text = re.sub(r"^not (.+) at all$", r"not \1", text)
    said = text.split()
    for split in range(len(said) - 1, 0, -1):
        levels, level = (
            _QUALIFIER.get(" ".join(said[:split])),
            _LEVEL.get(" ".join(said[split:])),
        )
        if levels and level is not None and level != MAYBE:
            return levels[0] if level > MAYBE else levels[1] if level or not levels[0] else NO
    return None


def _by_opening(text: str) -> float | None:
    """`Yes, gladly`, `No (teaching)`, `Yes if need be`. A no needs its comma: "No problem"."""
    opening = re.fullmatch(r"(\w+)( ?[,(:] ?| - ?|- | (?=if |but ))(.+?)\)?", text)
    first = level_of(opening[1]) if opening else None
    if not (opening and first):
        return first
    rest = level_of(re.sub(r"^(but )?(only )?", "", opening[3]))
    return rest or (MAYBE if re.search(r"\b(if|but|only|not)\b", opening[3]) else first)
