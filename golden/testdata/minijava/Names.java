// Names that lowering, the library and assemblers also use mean nothing special.
class Names {
    public static void main(String[] operand) { System.out.println(new ints().print(2147483647, 07)); }
}

class ints_methods { public int exit() { return 1; } }
class ints extends ints_methods {
    int method_table;
    ints_methods rt;
    public int exit() { return 2; }
    public int print(int self, int object) {
        int[] operand;
        int nearest;
        rt = this; /* a ** comment / with // inside **/
        operand = new int[object];
        nearest = self + 1;
        operand[object - 1] = nearest * 3 - rt.exit();
        method_table = operand[6];
        System.out.println(nearest);
        return method_table + new int[5].length + (new int[1])[0];
    }
}
