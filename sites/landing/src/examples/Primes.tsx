function isPrime(n: number) {
  for (let d = 2; d * d <= n; d++) {
    if (n % d === 0) return false;
  }
  return n > 1;
}

export default function Primes() {
  const numbers = [...Array(30).keys()];
  return <p>{numbers.filter(isPrime).join(", ")}</p>;
}
