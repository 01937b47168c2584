// An object that lies in the frame starts as zeros each time, like any other.
class Lent {
    public static void main(String[] args) {
        System.out.println(new Driver().run(5));
    }
}

class Driver {
    public int run(int n) {
        Counter counter;
        while (0 < n) {
            counter = new Counter();
            System.out.println(counter.visit(n));
            counter = new Doubler();
            System.out.println(counter.visit(n));
            n = n - 1;
        }
        return n;
    }
}

class Counter {
    int visits;
    boolean seen;

    public int step() { return 1; }

    public int visit(int depth) {
        int ignored;
        if (seen) visits = visits + this.step(); else seen = true;
        if (0 < depth) ignored = this.visit(depth - 1) + this.visit(depth - 1); else {}
        return visits;
    }
}

class Doubler extends Counter {
    int last;

    public int step() {
        last = last + 2;
        return last;
    }
}
