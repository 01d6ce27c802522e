import re

import pytest

from algol_port.edition.formulas import mathml, prose


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        ("x_i^2", "<msubsup><mi>x</mi><mi>i</mi><mn>2</mn></msubsup>"),
        ("x^2_i", "<msubsup><mi>x</mi><mi>i</mi><mn>2</mn></msubsup>"),
        (r"\frac{0.5}{σ}", "<mfrac><mn>0.5</mn><mi>σ</mi></mfrac>"),
        (r"\sqrt{a < b}", "<msqrt><mi>a</mi><mo>&lt;</mo><mi>b</mi></msqrt>"),
        (r"\name{max}_i", "<msub><mi>max</mi><mi>i</mi></msub>"),
        (r"\tall{a}", "<mo>(</mo><mi>a</mi><mo>)</mo>"),
    ],
)
def test_mathml(tex, expected):
    assert re.sub("</?(math|mrow)[^>]*>", "", str(mathml(tex))) == expected


@pytest.mark.parametrize("tex", ["{a", "a}", "a^", r"\frac{a}", r"\alpha"])
def test_a_broken_formula_is_refused(tex):
    with pytest.raises(ValueError, match="formula"):
        mathml(tex)


def test_prose_is_escaped_everywhere():
    text = prose(r"<b> & `A<B` and $\text{<i>}$, Powell's")
    assert text.startswith("&lt;b&gt; &amp; <code>A&lt;B</code> and <math")
    assert text.endswith("<mtext>&lt;i&gt;</mtext></mrow></math>, Powell’s")
