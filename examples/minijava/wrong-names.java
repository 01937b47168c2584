class Main { public static void main(String[] args) { System.out.println(new Countr().next()); } }
class Counter {
    int count;
    public int next() { cuont = count + 1; return this.nxet(); }
    public int peek() { return next; }
}
