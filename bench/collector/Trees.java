// Builds and drops binary trees while a large one stays alive. It is both MiniJava and Java.
class Trees {
    public static void main(String[] args) {
        System.out.println(new Forest().run(20));
    }
}

class Tree {
    Tree left;
    Tree right;
    boolean isLeaf;

    public Tree join(Tree l, Tree r) {
        left = l;
        right = r;
        return this;
    }

    public Tree end() {
        isLeaf = true;
        return this;
    }

    public int size() {
        int n;
        if (isLeaf) n = 1;
        else n = 1 + left.size() + right.size();
        return n;
    }
}

class Forest {
    public Tree build(int depth) {
        Tree t;
        if (depth < 1) t = new Tree().end();
        else t = new Tree().join(this.build(depth - 1), this.build(depth - 1));
        return t;
    }

    // Each round makes about as many nodes, in fewer and deeper trees.
    public int run(int deepest) {
        Tree kept;
        int depth;
        int count;
        int i;
        int sum;
        kept = this.build(deepest);
        depth = 4;
        while (depth < deepest + 1) {
            count = 1;
            i = 0;
            while (i < deepest - depth + 4) {
                count = count * 2;
                i = i + 1;
            }
            sum = 0;
            i = 0;
            while (i < count) {
                sum = sum + this.build(depth).size();
                i = i + 1;
            }
            System.out.println(sum);
            depth = depth + 4;
        }
        return kept.size();
    }
}
