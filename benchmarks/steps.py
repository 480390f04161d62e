"""One step of the continued fraction modulo 2^31 - 1, in the kernel and in a GP script."""

import random
from functools import partial

from timing import gp_function, report, require_agreement, timed

from sage_cf import kernel

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

P = 2**31 - 1
R = GF(P)["x"]
KERNEL_STEPS = 5_000_000
GP_STEPS = 200_000

# Both scripts use Tenner's form of the recurrence, which never squares V or divides f.
AT_INFINITY = gp_function("""(A, V, U, n) ->
    my(twice = 2*V, W = twice, r = 0, q, B);
    for(i = 1, n,
        q = divrem(W, U); B = A + q[1]*(q[2] - r); r = q[2]; W = twice - r; A = U; U = B;
        if(!poldegree(U), break));
    U""")
FEDOROV = gp_function(r"""(A, V, U, n) ->
    my(h = x^2 + 1, twice = Mod(2*V, h), a, W, B);
    for(i = 1, n,
        a = lift(twice/U); W = a*U - V; B = A + a*((V - W)\h); A = U; U = B;
        if(W == V, break, V = W));
    U""")


def kernel_walk(form, h, steps):
    walk = kernel.compiled.Walk(P, *([int(c) for c in part] for part in (*form, h)))
    walk.run(steps)
    require_agreement(walk.steps, steps)
    return R(walk.position()[2])


def main():
    generator = random.Random(0)
    for name, h, script in [
        ("at infinity", R(1), AT_INFINITY),
        ("Fedorov's", R([1, 0, 1]), FEDOROV),
    ]:
        for genus in (2, 3):
            degrees = genus, genus + 1, genus
            form = [R([generator.randrange(1, P) for _ in range(n + 1)]) for n in degrees]
            if h == 1:  # Start just after sqrt(f), where V is its polynomial part.
                form[0] = R(1)
            U, theirs = timed(partial(script, *form, GP_STEPS), 3)
            require_agreement(kernel_walk(form, h, GP_STEPS), R(U))
            ours = timed(partial(kernel_walk, form, h, KERNEL_STEPS), 3)[1]
            report(f"step {name}, genus {genus}", ours / KERNEL_STEPS, theirs / GP_STEPS, "GP", 25)


if __name__ == "__main__":
    main()
