// The primes below 30.
class Sieve {
    public static void main(String[] args) {
        System.out.println(new Primes().below(30));
    }
}

class Primes {
    int[] crossed;

    // Prints them, and returns how many there are.
    public int below(int limit) {
        int n;
        int count;
        crossed = new int[limit];
        n = 2;
        count = 0;
        while (n < crossed.length) {
            if (crossed[n] < 1) {
                System.out.println(n);
                count = count + this.cross(n);
            } else {}
            n = n + 1;
        }
        return count;
    }

    public int cross(int prime) {
        int multiple;
        multiple = prime * prime;
        while (multiple < crossed.length) {
            crossed[multiple] = 1;
            multiple = multiple + prime;
        }
        return 1;
    }
}
