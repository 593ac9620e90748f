import contextlib
import textwrap

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactinterp as xi


@pytest.mark.parametrize(
    "identity",
    [
        "T(n,x)^2 - (x^2-1) U(n-1,x)^2 = 1",
        "2T(n,x)T(m,x) = T(n+m,x) + T(abs(n-m),x)",
        "T(2n+1,x) = 2 T(n+1,x) T(n,x) - x",
        "U(n,x)^2 - U(n-1,x) U(n+1,x) = 1",
        "U(-n,x) = -U(n-2,x)",
        "(x^2-1) diff(U(n,x),x) = (n+1) T(n+1,x) - x U(n,x)",
        "diff(T(n+1,x)/(n+1) - T(n-1,x)/(n-1), x) = 2 T(n,x)",
        "T(n,T(m,x)) = T(m,T(n,x))",
        "T(n,2x^2-1) = T(2n,x)",
        "U(n m-1,x) = U(m-1,T(n,x)) U(n-1,x)",
        "U(n,-x) = (-1)^n U(n,x)",
        "T(2n,0) + U(n,1) = (-1)^n + n + 1",
        "T(n+3,1/2) = -T(n,1/2)",
        "2 sum(T(2k,x),k,0,n) - 1 = U(2n,x)",
        "sum(T(k,x) T(n-k,x), (k,0,n)) = ((n+1) T(n,x) + U(n,x))/2",
        "sum(x^k T(n-k,x), k, 0, n) = U(n,x)",
        "sum((-1)^k k, k, 1, 2n) = n",
        "4^n T(e,x) = 2^(2n) T(-e,x)",
        "T(3,x) == 4x^3 - 3x",
    ],
)
def test_true_identities_are_proved(identity):
    assert xi.prove(identity).verdict == "proved"


def side(text, point):
    def chebyshev_u(n, t):
        return sympy.chebyshevu(n, t) if n >= 0 else 0 if n == -1 else -sympy.chebyshevu(-n - 2, t)

    indices = {name: value for name, value in point.items() if name not in ("x", "left", "right")}
    names = {"T": lambda n, t: sympy.chebyshevt(abs(n), t), "U": chebyshev_u, **indices}
    return sympy.S(sympy.sympify(text, names)).subs("x", point["x"])


@pytest.mark.parametrize(
    "identity",
    [
        "T(n+1,x) = 2*x*T(n,x) + T(n-1,x)",
        "*".join(f"(n^2-{k * k})" for k in range(45)) + "*T(n,x) = 0",
        "U(abs(n),x) = U(n,x)",
        "abs(n-300) = 300-n",
        "T(n,x)*T(m,x) = T(n*m,x)",
        "n*m*k*(n-m)*(m-k)*(n-k)*T(n,x) = 0",
        "T(n,2*x) = 2*T(n,x)",
        "T(n,-x) = T(n,x)",
        "x*(x-2)*(x-3)*T(n,x) = 0",
    ],
    ids=lambda text: text[:30],
)
def test_false_identities_get_a_counterexample_that_sympy_confirms(identity):
    found = xi.prove(identity)
    assert found.verdict == "refuted"
    sides = [side(text, found.counterexample) for text in identity.split("=")]
    assert sides == [found.counterexample["left"], found.counterexample["right"]]
    assert sides[0] != sides[1]


terms = st.sampled_from(
    [
        "T(n,x)",
        "T(n+1,x)",
        "T(m-n,x)",
        "U(n,x)",
        "U(n-1,x)",
        "U(m,T(n,x))",
        "x",
        "n",
        "2",
        "(-1)^n",
        "diff(T(n,x),x)",
    ]
)
sides = st.lists(st.lists(terms, min_size=1, max_size=2).map("*".join), min_size=1, max_size=2).map(
    " - ".join
)


@given(sides, sides)
def test_random_identities_are_decided_rightly(left, right):
    found = xi.prove(f"{left} = {right}")
    points = [
        {"n": sympy.Integer(n), "m": sympy.Integer(m), "x": 1009}
        for n, m in ((0, 2), (3, -2), (-4, 1), (2, 5))
    ]
    agree = all(side(left, p) == side(right, p) for p in points)
    assert found.verdict == ("proved" if agree else "refuted")


@pytest.mark.parametrize(
    "identity",
    ["T(n,x) = cos(n acos(x))", "T(n+2,3x) = 6x T(n+1,3x) - T(n,3x)", "T(n,x)/(x-x) = 1"],
)
def test_what_is_out_of_reach_is_undecided(identity):
    assert xi.prove(identity).verdict == "undecided"


@given(
    st.lists(
        st.sampled_from([*"nx12+-*/^(),= ", "T(", "U(", "diff(", "sum(", "abs(", ",x)"]),
        max_size=14,
    ).map("".join)
)
def test_any_text_gives_a_verdict_or_an_input_error(text):
    with contextlib.suppress(xi.InputError):
        assert xi.prove(text).verdict in ("proved", "refuted", "undecided")


def test_relations_have_three_outcomes():
    a, b = sympy.symbols("a b", positive=True)
    t, error = sympy.Symbol("t"), xi.max_error("sin(x)", xi.Polynomial([0, 1]), (0, 1))
    cases = {
        "proved": [
            (2 * a * b, a**2 + b**2),
            (a * b, a**2 + b**2),
            (0, t**2 + 1),
            (error, "1/6"),
            ("e", "pi"),
        ],
        "refuted": [(0, t), (t, t**3), (a, a**2), (error, "0.158"), (sympy.sqrt(t**2), t)],
        "undecided": [
            (error, "1 - sin(1)"),
            (sympy.sin(a), a),
            (0, sympy.sqrt(t - 10**9) ** 3 * sympy.log(t) ** 2),
        ],
    }
    for verdict, pairs in cases.items():
        assert [xi.check_at_most(*pair).verdict for pair in pairs] == [verdict] * len(pairs)
    assert xi.check_equal(sympy.sin(t) ** 2, 1 - sympy.cos(t) ** 2).verdict == "proved"
    assert xi.check_equal(error, "1 - sin(1)").verdict == "undecided"
    with pytest.raises(TypeError, match="three outcomes"):
        bool(xi.check_equal(1, 2))


def test_a_file_of_claims(run, tmp_path):
    source = """
        import exactinterp as xi

        @xi.claim("true", only="n = 1, 2")
        def small(proof):
            for n in proof.cases("n", [1, 2]):
                proof.at_most(n, 2)

        @xi.claim("false", only="n = 1, 2, 3")
        def wrong(proof):
            for n in proof.cases("n", [1, 2, 3]):
                proof.at_most(n, 2)

        @xi.claim("a false step", for_all="all")
        def bad_step(proof):
            proof.equal("a", "2a", step="so")

        @xi.claim("a crash", for_all="all")
        def crash(proof):
            proof.equal(1 / 0, 1)

        @xi.claim("nothing", for_all="all")
        def empty(proof):
            proof.note("obvious")

        @xi.claim("rests on a few sizes", for_all="all", uses=[small])
        def leaning(proof):
            proof.equal(1, 1)
    """
    (tmp_path / "mine.py").write_text(textwrap.dedent(source))
    outcome = run("verify", tmp_path / "mine.py", "--format", "json")
    claims = outcome.json["claims"]
    assert outcome.status == 1
    assert [c["verdict"] for c in claims] == ["checked", "refuted", *["undecided"] * 4]
    assert claims[1]["counterexample"] == {"n": "3", "left": "3", "right": "2"}


def test_exit_statuses(run):
    assert run("prove", "-T(n,x) = -T(-n,x)").status == 0
    assert run("prove", "T(n,x) = 1").status == 1
    assert run("prove", "T(n,x)").status == 2
    assert run("verify", "vandermonde-entry-nine", "chebyshev-parity").status == 0
    assert "did you mean chebyshev-parity" in run("verify", "chebyshev-party").err


@pytest.mark.parametrize(
    ("identity", "verdict"),
    [
        ("sum(k/n,k,1,n) = (n+1)/2", "refuted"),
        ("sum(k/n,k,1,n) = n(n+1)/(2n)", "proved"),
        ("sum(k/(n+1),k,0,n) = n/2", "refuted"),
        ("sum(k,k,1,n/2) = n(n+2)/8", "undecided"),
        ("sum(0,k,1,n) = 0", "proved"),
        ("U(n-1,T(m,x)) = U(n m-1,x)/U(m-1,x)", "proved"),
        ("U(n-1,T(2m+1,x)) U(2m,x) = U(n(2m+1)-1,x)", "proved"),
        ("T(2,1/3) + U(2,x^2) = 4x^4 - 16/9", "proved"),
        ("diff(T(n,x),x,8) = diff(n U(n-1,x),x,7)", "proved"),
    ],
)
def test_degenerate_cases(identity, verdict):
    assert xi.prove(identity).verdict == verdict


def test_a_counterexample_avoids_a_divisor_that_cancels():
    assert xi.prove("(T(n,x) - T(n,2))/(x-2) = U(n-1,x)").counterexample["x"] != 2


def test_symbols_of_one_name_are_one_and_real():
    h, m, a = sympy.Symbol("h", positive=True), sympy.Symbol("m", negative=True), sympy.Symbol("a")
    equal = [
        (h**2, "h^2"),
        ("sqrt(a^2)", "abs(a)"),
        (sympy.Derivative(a**2, a), "2a"),
        ("sin(a)^2 + cos(a)^2", 1),
    ]
    ordered = [("h", 2 * h), (m, 0), (0, "exp(a)"), (0, "a^2 + a + 1")]
    assert {xi.check_equal(*pair).verdict for pair in equal} == {"proved"}
    assert {xi.check_at_most(*pair).verdict for pair in ordered} == {"proved"}


def test_a_counterexample_lies_where_both_sides_are_defined():
    a, b = sympy.symbols("a b")
    g = sympy.Function("g", positive=True)
    for found in (
        xi.check_equal("sqrt(a b)", "sqrt(a) sqrt(b)"),
        xi.check_equal(sympy.sqrt(a * b), sympy.sqrt(a) * sympy.sqrt(b)),
        xi.check_equal("sqrt(a)^2", "abs(a)"),
        xi.check_at_most(0, g(a) + sympy.sin(a) + 1),
    ):
        assert found.verdict != "refuted"


@pytest.mark.parametrize(
    "side",
    [
        sympy.Symbol("i", imaginary=True) ** 2,
        sympy.Symbol("A", commutative=False),
        sympy.ImmutableMatrix([1, 2]),
        0.1 * sympy.Symbol("a"),
        sympy.Symbol("a", positive=True) + sympy.Symbol("a", negative=True),
    ],
    ids=str,
)
def test_what_is_no_exact_real_number_is_refused(side):
    with pytest.raises(xi.InputError):
        xi.check_at_most(0, side)
