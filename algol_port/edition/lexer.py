"""A Pygments lexer for Algol 60 as ICL spelled it, with its words between quotes."""

from collections.abc import Callable
from typing import Any, ClassVar

from pygments import lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, String, Text

from algol_port.source import tokens

bygroups: Callable[..., Any] = lexer.bygroups  # its stub has no types

Label = Name.Label  # where it stands
Jump = Name.Label.Reference  # where a goto or a switch names it

IDENTIFIER = tokens.NAME.pattern


class IclAlgolLexer(lexer.RegexLexer):
    name = "ICL Algol 60"

    tokens: ClassVar[dict[str, Any]] = {
        "root": [
            (rf"(?={tokens.LABEL.pattern}){IDENTIFIER}", Label),
            (r"\n| +", Text),
            (tokens.COMMENT.pattern, bygroups(Comment.Special, Comment)),
            (f"('END')({tokens.AFTER_END.pattern})", bygroups(Keyword, Comment)),
            (rf"('GOTO')(\s*)({IDENTIFIER})(?=\s*[;'])", bygroups(Keyword, Text, Jump)),
            (r"('SWITCH')([^:]*)(:=)", bygroups(Keyword, Name, Operator), "switch"),
            (tokens.STRING.pattern, String),
            (tokens.KEYWORD.pattern, Keyword),
            (tokens.NUMBER.pattern, Number),
            (IDENTIFIER, Name),
            (tokens.OPERATOR.pattern, Operator),
        ],
        "switch": [
            (IDENTIFIER, Jump),
            (r"[\s,]+", Text),
            (r";", Operator, "#pop"),
        ],
    }
