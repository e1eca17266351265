// proofs/ checks each finite statement below, under the number of its step.
#heading(numbering: none)[Appendix: the proofs]

These proofs are model-written.
Programs have checked their finite inequalities, and no person has refereed them.
Their symbols are their own, apart from $n$, $lambda$, $chi$ and $q$.

*Notation.*
Mutation flips a bit with probability $u = chi\/n > 0$, and noise with $v = q\/n$.
We take $n$ so large that both are below 1/2.
A bit of an offspring then _looks_ flipped with probability $p = u + v - 2 u v$, independently of all others.
Let $r = n p$, and let $s = (1 - p)^n$ be the chance that an offspring looks exactly like its parent.
By the paper's Lemma~5, a bit that looks flipped is truly flipped with probability $a = u(1 - v)\/p$, and any other bit with probability $b = u v\/(1 - p)$.
Their difference is $c = a - b = u(1 - u)(1 - 2v)\/(p(1 - p)) > 0$.
Up to factors $1 + O(1\/n)$ we have $r = chi + q$, $c = chi\/r$ and $s = e^(-chi - q)$, so all three are $Theta(1)$, while $b n = O(1\/n)$.

Let the parent have $d >= 1$ zeros.
The _apparent gain_ $g$ of an offspring is its noisy fitness minus the parent's true one, and $G$ is the largest of the $lambda$ apparent gains, which is the winner's.
The winner is accepted with probability $alpha(G)$.
Under comma selection $alpha = 1$, and under plus selection $alpha(k)$ is the chance that the parent's own apparent gain is at most $k$.
The _drift_ $Delta(d)$ is the expected decrease of $d$ in one iteration.
A run starts at a distance $X_0$ with law $"Bin"(n, 1\/2)$, and takes $I$ iterations.

We use two standard tools.
By _variable drift_ (a discrete form of the paper's Theorem~1), if $Delta(d) >= h(d) > 0$ for a non-decreasing $h$, then $E[I]$ is at most the expectation of $sum_(d <= X_0) 1\/h(d)$.
Steps away from the optimum are allowed, since this sum is concave in $X_0$.
By _additive drift_, if a potential $psi >= 0$ with $psi(0) = 0$ falls by at most $delta$ in expectation from every $d >= 1$, then $E[I] >= E[psi(X_0)]\/delta$.

#heading(numbering: none, level: 2)[Theorem A]

We write $L = ln lambda$ and $ell = ln L$.
Both tend to infinity, because $lambda >= lambda_0 = Theta(log n)$.
An iteration costs $lambda$ or $lambda + 1$ evaluations, so it is enough to show
$ E[I] = (1 + o(1)) ((n ln n) / (lambda s chi) + (n ell) / (2 c L)). $ <goal>
Steps 1 to 6 stop a run when the optimum is accepted, and Step~7 when it is sampled.

*Step 1: the drift, exactly.*
This step is the exact form of the paper's Lemmas 6 and 8.
Condition on the noisy strings of all offspring, on the breaking of ties, and on the parent's noise.
These decide who wins and whether it is accepted.
Both decisions depend on the winner's true string only through its noisy one, so Lemma~5 still applies to each of its bits.
If $C$ zeros and $B$ ones look flipped in the winner, then $G = C - B$, and its true gain has the mean $a(C - B) + b((d - C) - (n - d - B))$.
Therefore
$ Delta(d) = E[alpha(G) (c G - b(n - 2d))]. $ <identity>
Under comma selection this is $c E[G] - b(n - 2d)$, where $E[G]$ is the drift of comma selection without noise, at the mutation rate $p$.

*Step 2: losses.*
Write $G^+$ and $G^-$ for the positive and negative parts of $G$.
The winner looks $j >= 1$ worse only if all offspring do, and each does with probability at most $1 - s$.
An offspring's apparent loss is at most the number of bits that look flipped, which has mean $r$.
So
$ E[G^-] = sum_(j >= 1) Pr[g <= -j]^lambda <= (1 - s)^(lambda - 1) sum_(j >= 1) Pr[g <= -j] <= r(1 - s)^(lambda - 1). $
By the choice of $lambda_0$, we have $(1 - e^(-chi - q))^(lambda_0) = 1\/n$.
The error in $s$ changes this power by a factor $1 + O(log n\/n)$, so $E[G^-] = O(1\/n)$ for all $lambda >= lambda_0$.
Put in place of the paper's Lemma~12, this bound alone halves the population.

*Step 3: gains.*
For $1 <= k <= d$, let $y = lambda s (d p\/k)^k$.
An offspring gains $k$ if some $k$ zeros look flipped and no other bit does, which has probability at least $binom(d, k) p^k s >= y\/lambda$.
Hence $Pr[G >= k] >= 1 - (1 - y\/lambda)^lambda >= y\/(1 + y)$.
Noise flips $d v$ of the parent's zeros on average, so Markov's inequality gives $alpha(k) >= 1 - d v\/(k + 1)$.
Since $alpha$ is non-decreasing, (@identity) and Step~2 yield
$ Delta(d) >= c k (1 - (d v) / (k + 1)) y / (1 + y) - O(1\/n). $ <gains>

*Step 4: the upper bound.*
We choose $k$ in (@gains) so that, uniformly in $d$,
$ Delta(d) >= (1 - o(1)) c h(d), quad "where" quad h(d) = cases(lambda s r d \/ (n + lambda s r d) quad & "for" d <= n\/L\,, L \/ ln(L n\/d) & "for" d > n\/L.) $
For $d <= n\/L$, take $k = 1$.
Then $d v = o(1)$, and $h(d) = y\/(1 + y) = omega(1\/n)$ outweighs the losses.

For $d > n\/L$, take $k = floor(h(d))$, and note that $L\/(2 ell) <= h(d) <= L\/ell$.
This $k$ tends to infinity, and it is at most $d$ because $L^2 <= n$.
From $k <= L\/ell$ and $(L n\/d)^k <= lambda$ we get $y >= s (r ell)^k$, which tends to infinity too, while $d v$ is bounded.

As $h$ is non-decreasing, variable drift applies.
With $sum_(d <= n) ln(n\/d) <= n$ and $E[X_0] = n\/2$, it gives the upper half of (@goal):
$ E[I] <= (1 + o(1)) / c (n / L + (n(1 + ln n)) / (lambda s r) + (n ell\/2 + n) / L). $

*Step 5: a potential for the last bits.*
We show that $phi$ falls by at most 1 in expectation, where
$ phi(d) = sum_(i = 1)^d 1 / f(i) quad "and" quad f(d) = u d (lambda s + 1/s + (lambda d) / n (r + (3 chi) / 2 + chi^2 / 3)). $
Let $Z$ count the zeros that mutation has flipped in the winner; the distance falls by at most $Z$.
The function $f(d)\/d^2$ is decreasing, and $(j + 1)(d - j) >= d$ for $0 <= j < d$, so $1\/f(d - j) <= (j + 1)^2\/f(d)$.
Hence $phi$ falls by at most $S\/f(d)$, where $S = 1^2 + dots + Z^2$, and it remains to show
$ E[S] = E[Z] + 3 E[binom(Z, 2)] + 2 E[binom(Z, 3)] <= f(d). $
Summing over all offspring without regard to who wins, we get $E[binom(Z, k)] <= lambda (u d)^k\/k!$.
This will do for $k = 2$ and 3.

For $E[Z]$, consider an offspring in which mutation has flipped a given zero.
It has $g >= 1$ only if another zero looks flipped or no other bit does, so with probability at most $(d - 1) p + (1 - p)^(n - 1) <= s + d p$.
With $g <= 0$ it can at best tie with the $N$ other offspring that look like the parent.
As $N$ has the law $"Bin"(lambda - 1, s)$, it then wins with probability at most $E[1\/(1 + N)] <= 1\/(lambda s)$.
Summing over all offspring and zeros, we get $E[Z] <= u d (lambda(s + d p) + 1\/s)$, which is the rest of $f(d)$.

*Step 6: the lower bound.*
We add a potential for the first bits to $phi$, and show that the sum still falls by only $1 + o(1)$.
The gain $G^+$ is at most the largest of $lambda$ variables with law $"Bin"(d, p)$.
By Jensen's inequality, $exp(t E[G^+]) <= lambda exp(d p (e^t - 1))$ for every $t > 0$.
With (@identity), this gives
$ Delta(d) <= c E[G^+] + b n <= c (L + d p (e^t - 1)) / t + b n. $ <most>
The choice $e^t = L\/ell$ shows that at every distance, the drift is at most $Delta^* = c(L + r L\/ell)\/ln(L\/ell) + b n$, which is $(1 + o(1)) c L\/ell$.
So each of the two parts of
$ psi(d) = phi(d) + d \/ Delta^* $
falls by at most 1 in expectation.
At every distance, one of them falls by only $o(1)$:

- For $d <= n\/sqrt(lambda)$ it is the second, since (@most) with $t = L\/2$ gives $Delta(d) <= 2c(1 + r\/L) + b n = O(1)$.
- For larger $d$ it is the first.
  There $f(d) >= chi s sqrt(lambda)$, while $S <= Z^3 <= 87 e^(Z\/4)$, and Jensen's inequality gives $E[e^(Z\/4)] <= E[e^Z]^(1\/4) <= (lambda e^(chi(e - 1)))^(1\/4)$.
  So $E[S]\/f(d) = O(lambda^(-1\/4))$.

By additive drift, $E[I] >= (1 - o(1)) (E[phi(X_0)] + n\/(2 Delta^*))$.
With probability $1 - o(1)$ the start has $X_0 >= n\/ln n$, and up to that distance $f(d) = (1 + o(1)) lambda s u d$.
Hence $E[phi(X_0)] >= (1 - o(1)) n ln n\/(lambda s chi)$, which completes the lower half of (@goal).

*Step 7: stopping when the optimum is sampled.*
This can only shorten a run, so the upper bound stands.
But a losing offspring may now end the run, and near the optimum $psi$ falls too fast.
We therefore cut it off at $m = ceil(L) + 3$, and use
$ psi^*(d) = max(0, psi(d) - psi(m)). $
From $d <= m$ it cannot fall.
From $d > m$, an iteration samples the optimum with probability at most $lambda u^m <= u^3$, once $u <= 1\/e$.
Otherwise $psi^*$ falls by no more than $psi$ does.
So its expected fall exceeds that of $psi$ by at most $u^3 psi(n) = o(1)$, and additive drift applies as before.
The cut costs $psi(m) = O(n ell\/lambda + L)$ iterations, which is of lower order than $n ell\/L$. #h(1fr) $square$

#heading(numbering: none, level: 2)[Theorem B]

We prove a finite bound, for all $lambda >= 1$ and under both stopping rules.
Let $beta = 1$ under comma selection.
Under plus selection, let $beta = 1 - (1 - v)^n$, the chance that noise strikes the parent.
With
$ W = beta r s (1 - s)^(lambda - 1), quad K = e^chi - 1 + chi + q quad "and" quad D = (a W n) / (2 K lambda), $ <constants>
we show that
$ E[I] >= (1 - (3\/4)^n) (n 2^D) / (K lambda) quad "and" quad Pr[I <= t] <= (3\/4)^n + t (K lambda) / (n 2^D). $ <few>
For $lambda <= (1 - epsilon) lambda_0$ we have $(1 - s)^lambda = Omega(n^(epsilon - 1))$, so $D = Omega(beta n^epsilon\/log n)$, and the theorem follows.
Below, $Y$ is the distance of the next parent, or 0 if the run stops.

*Step B1: a step back.*
We show that near the optimum, the parent gets worse with probability about $a W$.
Suppose that the first offspring looks flipped in exactly one bit, that every other looks flipped in at least one, and under plus selection that noise strikes the parent.
This has probability at least $W$.
Let the algorithm break ties by a random order of the offspring that is drawn in advance.
Call the offspring that looks flipped in the fewest bits the _leader_, with ties broken by that same order.
The noisy strings and the order decide who leads, so by Lemma~5 the leader's one bit is truly flipped with probability $a$.
Let $F$ be the event that all this happens, and that neither mutation nor noise flips a zero of the parent in any string.
The last condition fails with probability at most $lambda d (chi + 2q)\/n$, so
$ Pr[F] >= a W - lambda d (chi + 2q) \/ n. $
On $F$, every flip that shows is a loss.
So the leader wins, it looks no worse than the disturbed parent, and no offspring is the optimum.
Hence $Y >= d + 1$.

*Step B2: an exponential moment.*
We show that below the distance $D$, steps back outweigh steps forward.
Let $Z_i$, with law $"Bin"(d, u)$, count the zeros that mutation flips in offspring $i$.
The distance falls by at most the largest of them, and on $F$ they are all 0.
Hence $2^(d - Y) - 1 <= sum_i (2^(Z_i) - 1) - bb(1)_F\/2$.
By convexity, $E[2^(Z_i)] - 1 <= e^(chi d\/n) - 1 <= (e^chi - 1) d\/n$.
With Step~B1, this gives
$ E[2^(d - Y)] - 1 <= (K lambda) / n (d - D). $

*Step B3: a potential.*
By Step~B2, the potential $1 - 2^(-d)$ falls in expectation by at most
$ (K lambda) / n (d - D) 2^(-d) <= (K lambda) / n 2^(-D), $
since $x 2^(-x) <= 1$.
A uniform start has $E[2^(-X_0)] = (3\/4)^n$, so additive drift gives the mean in (@few).
After $t$ iterations, the mean of $2^(-d)$ has risen by at most $t K lambda 2^(-D)\/n$.
It is 1 once the run has stopped, so Markov's inequality gives the tail. #h(1fr) $square$

*Special cases.*
For the $(1 + 1)$~EA, $D = Theta(q n)$, so the runtime is super-polynomial for $q = omega(log n\/n)$.
That is the threshold of Gießen and Kötzing~@giessen2016.
For plus selection under faint noise, let $lambda^* = lambda_0 (1 + ln beta\/ln n)$.
Below $lambda^* - epsilon lambda_0$, (@constants) gives $D = Omega(n^epsilon\/log n)$.
From $lambda^*$ on, Theorem~A holds if $lambda = Omega(log n)$: a loss is accepted only when noise strikes the parent, so Step~2 becomes $E[alpha(G) G^-] <= beta r (1 - s)^(lambda - 1) = O(1\/n)$.
For $q = n^(-kappa)$ we have $beta = Theta(n^(-kappa))$, so $lambda^* = (1 - kappa + o(1)) lambda_0$.
