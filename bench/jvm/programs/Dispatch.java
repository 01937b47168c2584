// Virtual calls with many receivers: it evaluates a tree of expressions.
class Dispatch {
    public static void main(String[] args) {
        System.out.println(new Evaluator().run(10, 300000));
    }
}

class Exp { public int value(int x) { return x; } }

class Constant extends Exp {
    int n;
    public Exp of(int k) { n = k; return this; }
    public int value(int x) { return n; }
}

class Binary extends Exp {
    Exp left;
    Exp right;
    public Exp of(Exp l, Exp r) { left = l; right = r; return this; }
}

class Sum extends Binary { public int value(int x) { return left.value(x) + right.value(x); } }
class Difference extends Binary { public int value(int x) { return left.value(x) - right.value(x); } }
class Product extends Binary { public int value(int x) { return left.value(x) * right.value(x); } }

class Evaluator {
    int seed;

    public int next() { seed = seed * 1103515245 + 12345; return seed; }

    public Exp grow(int depth) {
        Exp made; Binary binary;
        if (depth < 2) {
            if (this.next() < 0) made = new Exp(); else made = new Constant().of(seed);
        } else {
            if (this.next() < 0) binary = new Sum(); else if (this.next() < 0) binary = new Product(); else binary = new Difference();
            made = binary.of(this.grow(depth - 1), this.grow(depth - 1));
        }
        return made;
    }

    public int run(int depth, int rounds) {
        Exp tree; int sum;
        tree = this.grow(depth);
        sum = 0;
        while (0 < rounds) { sum = sum + tree.value(rounds); rounds = rounds - 1; }
        return sum;
    }
}
