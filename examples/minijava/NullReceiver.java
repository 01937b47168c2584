// The argument is evaluated, and prints, before the receiver is found to be null.
class NullReceiver {
    public static void main(String[] args) {
        System.out.println(new Link().follow());
    }
}

class Link {
    Link next;

    public int follow() { return next.say(this.say(1)); }

    public int say(int n) {
        System.out.println(n);
        return n;
    }
}
