errata:
  - work: textbook
    place: Table А.1
    printed: $\Phi(-1.84) = 0.0339$, $\Phi(2.47) = 0.9923$ and $\Phi(3.9) = 0.1000$.
    right: They are 0.0329, 0.9932 and 1.0000.
    see: tables-normal
  - work: textbook
    place: Table А.2
    printed: 2.90 for $n = 9$, $\alpha = 0.99$; 42.92 for $n = 24$, $\alpha = 0.01$; 48.26 for $n = 28$, $\alpha = 0.01$.
    right: They are 2.09, 42.98 and 48.28.
    see: tables-chi-square
  - work: textbook
    place: §А.4
    printed: The Poisson law has mean $\lambda^{-1}$, variance $\lambda^{-2}$ and characteristic function $(1 - it/\lambda)^{-1}$.
    right: Those belong to the exponential law. The Poisson law has mean and variance $\lambda$, and characteristic function $\exp(\lambda(e^{it} - 1))$.
    see: tables-poisson
  - work: textbook
    place: Table А.4
    printed: 0.0067 for $k = 4$, $\lambda = 0.4$.
    right: It is 0.0007.
    see: tables-poisson
sources:
  - {work: textbook, kind: section, number: А.1, topic: Normal distribution, to: tables-normal}
  - {work: textbook, kind: section, number: А.2, topic: Chi-square distribution, to: tables-chi-square}
  - {work: textbook, kind: section, number: А.3, topic: Binomial distribution, to: tables-binomial}
  - {work: textbook, kind: section, number: А.4, topic: Poisson distribution, to: tables-poisson}
  - {work: textbook, kind: section, number: Б, topic: The Chernivtsi life table in full, to: tables-chernivtsi}
