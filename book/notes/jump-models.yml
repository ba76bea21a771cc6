notation:
  - {symbol: '\nu(dy, dt)', meaning: Random measure that counts claims by size and time}
  - {symbol: '\Lambda(dy, dt)', meaning: 'Compensator of $\nu$'}
  - {symbol: 'a(t, x)', meaning: 'Premium rate at time $t$ and capital $x$', code: model.premium_rate}
  - {symbol: 'f(t, x, y)', meaning: 'Payment for a claim of size $y$', code: model.payment}
  - {symbol: '\mathcal G', meaning: Generator of a jump model}
  - {symbol: 'C(x)', meaning: 'Averaged speed of the capital, the mean jump over the mean wait', code: model.drift(x)}
  - {symbol: 'T(u)', meaning: Time of ruin that the averaged equation predicts, code: model.predicted_ruin_time(u)}
glossary:
  - {term: random measure, ukrainian: випадкова міра, meaning: A random count of the points in each region.}
  - {term: compensator, ukrainian: компенсатор, meaning: "The running total of what a count is expected to add, given its past."}
  - {term: martingale, ukrainian: мартингал, meaning: 'A process whose expected future value, given the past, is its present value.'}
  - {term: stochastic differential equation, ukrainian: стохастичне диференціальне рівняння, meaning: An equation for a process whose changes are partly random.}
  - {term: generator, ukrainian: генератор, meaning: The operator that gives the expected rate of change of a function of a process.}
  - {term: semi-Markov process, ukrainian: напівмарковський процес, meaning: A process whose next wait and jump depend only on the state that it has just entered.}
  - {term: compensating operator, ukrainian: компенсуючий оператор, meaning: 'The expected change of a function at a jump, divided by the expected wait.'}
  - {term: averaged equation, ukrainian: усереднене рівняння, meaning: The differential equation that a process with many small jumps follows.}
errata:
  - work: textbook
    place: Section 7.4, orthogonal measures
    printed: '$\pi$ is the characteristic of the martingale $\mu$ if $\mu^2 - \pi^2$ is a martingale.'
    right: 'It is $\mu^2 - \pi$ that is a martingale: the variance of a Poisson count is its mean.'
    see: thm-jump-models-moments
  - work: textbook
    place: Sections 7.4 and 7.5, the premium condition
    printed: 'Premiums must be at least $\iint e^{\xi}\,(e^f - 1)\,d\pi$, and then ruin has probability at most $e^{-u}$.'
    right: >-
      The factor $e^{\xi}$ multiplies premiums and claims alike, and cancels. If the premium rate is at least
      $\frac1r \int (e^{rf} - 1)\,\pi(dy)$, ruin has probability at most $e^{-ru}$; the text takes $r = 1$.
    see: thm-jump-models-bound
  - work: textbook
    place: Sections 7.4 and 7.5, the event of ruin
    printed: 'Ruin is written as $\zeta_t < 0$ for all $t > 0$.'
    right: 'Ruin is $\zeta_t < 0$ for some $t > 0$.'
    see: thm-jump-models-bound
  - work: textbook
    place: Section 7.5, discounted payments
    printed: 'With a varying force of interest, a payment at time $s$ is discounted by $e^{-\delta(s)}$.'
    right: 'The factor is $\exp(-\int_0^s \delta(z)\,dz)$, which is $e^{-\delta s}$ for a constant force.'
    see: jump-models-measures
  - work: textbook
    place: Problem 7.2
    printed: 'The expected capital has the brackets $(1 + r)^t + e^{-N\rho c_0 t}$ and $1 + e^{-N\rho c_0 t}$.'
    right: >-
      Both signs are minus; as printed, the formula does not give the opening fund at $t = 0$. The prices for a
      large portfolio are not affected.
    see: eg-jump-models-price
  - work: textbook
    place: (7.41) and Theorem 7.7
    printed: 'The laws of the jumps depend on $\eta$, and the theorem concerns $\varepsilon\eta(t/\varepsilon)$, with no condition on $C$.'
    right: >-
      The laws must depend on the scaled capital $\varepsilon\eta$, as (7.43) assumes. The averaged equation also
      needs a unique solution, which a Lipschitz condition on $C$ ensures.
    see: thm-jump-models-averaging
sources:
  - {work: textbook, kind: section, number: "7.4", topic: Random measures and the martingale bound, to: jump-models-measures}
  - {work: textbook, kind: section, number: "7.5", topic: A surplus equation with capital-dependent coefficients, to: jump-models-equation}
  - {work: textbook, kind: section, number: "7.6", topic: Semi-Markov capital and averaging, to: jump-models-averaging}
  - {work: textbook, kind: problem, number: "7.2", topic: Expected capital and the price of a policy, to: eg-jump-models-price}
