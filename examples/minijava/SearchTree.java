// A search tree. MiniJava cannot test for null, so the empty tree is an object, and dispatch does the test.
class SearchTree {
    public static void main(String[] args) {
        System.out.println(new Tree().insert(5).insert(2).insert(8).insert(3).insert(5).print());
    }
}

class Tree {
    public Tree insert(int key) { return new Node().holding(key); }

    // Prints the keys in order, and returns how many there are.
    public int print() { return 0; }
}

class Node extends Tree {
    int key;
    Tree left;
    Tree right;

    public Node holding(int k) {
        key = k;
        left = new Tree();
        right = left;
        return this;
    }

    public Tree insert(int k) {
        if (k < key) left = left.insert(k);
        else if (key < k) right = right.insert(k);
        else {}
        return this;
    }

    public int print() {
        int before;
        before = left.print();
        System.out.println(key);
        return before + 1 + right.print();
    }
}
