// Recursion, branches and small methods: quicksort of pseudo-random numbers.
class Sorting {
    public static void main(String[] args) {
        System.out.println(new Sorter().run(1000000, 8));
    }
}

class Sorter {
    int[] items;

    public int swap(int i, int j) {
        int kept;
        kept = items[i];
        items[i] = items[j];
        items[j] = kept;
        return j;
    }

    public int sort(int low, int high) {
        int i; int last; int done;
        if (low < high) {
            last = low;
            i = low + 1;
            while (i < high + 1) {
                if (items[i] < items[low]) { last = last + 1; done = this.swap(i, last); } else { }
                i = i + 1;
            }
            done = this.swap(low, last);
            done = this.sort(low, last - 1);
            done = this.sort(last + 1, high);
        } else { }
        return 0;
    }

    public int run(int size, int rounds) {
        int i; int seed;
        items = new int[size];
        seed = 1;
        while (0 < rounds) {
            i = 0;
            while (i < size) { seed = seed * 1103515245 + 12345; items[i] = seed; i = i + 1; }
            i = this.sort(0, size - 1);
            rounds = rounds - 1;
        }
        return items[1000];
    }
}
