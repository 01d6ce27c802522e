"""A Pygments lexer for Algol 60 as ICL spelled it, with its words between quotes."""

from collections.abc import Callable
from typing import Any, ClassVar

from pygments import lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, String, Text

bygroups: Callable[..., Any] = lexer.bygroups  # its stub has no types

Label = Name.Label  # where it stands
Jump = Name.Label.Reference  # where a goto or a switch names it

IDENTIFIER = r"[A-Za-z](?:[\w ]*\w)?"  # spaces mean nothing, so a name may hold them


class IclAlgolLexer(lexer.RegexLexer):
    name = "ICL Algol 60"

    tokens: ClassVar[dict[str, Any]] = {
        "root": [
            (rf"^{IDENTIFIER}(?=:(?!=))", Label),
            (r"\n| +", Text),
            (r"('COMMENT')([^;]*;?)", bygroups(Comment.Special, Comment)),
            (r"('END')([^;']*)", bygroups(Keyword, Comment)),
            (rf"('GOTO')(\s*)({IDENTIFIER})(?=\s*[;'])", bygroups(Keyword, Text, Jump)),
            (r"('SWITCH')([^:]*)(:=)", bygroups(Keyword, Name, Operator), "switch"),
            (r"'\('.*?'\)'", String),
            (r"'[A-Z]+'", Keyword),
            (r"(?:\d*\.)?\d+(?:&[-+]?\d+)?|&[-+]?\d+", Number),
            (IDENTIFIER, Name),
            (r"'\*\*'|'/'|:=|[-+*/↑<=>()\[\],;:]", Operator),
        ],
        "switch": [
            (IDENTIFIER, Jump),
            (r"[\s,]+", Text),
            (r";", Operator, "#pop"),
        ],
    }
