package main

import "github.com/cohortfit/cohortfit/model/cohort"

// sizes returns P for the groups from first up to, but not including, end.
func (k kernel) sizes(first, end int) value {
	return k.Field("s.female").From(first).Load(end - first).Add(k.Field("s.male").From(first).Load(end - first))
}

// innovate returns g, the labour force L, and the informal education ρ·τ̄.
func (k kernel) innovate() (growth, labour, informal value) {
	size := k.sizes(adult, retired)
	ofParents := size.Slice(0, parents)
	potentialParents := ofParents.Sum()
	workers := potentialParents.Add(size.Slice(parents, size.Len()).Sum())
	per := workers.Join(potentialParents).Reciprocal()
	education := k.Field("s.education").From(adult).Load(retired - adult).Dot(size)
	informal = k.each("p.tau").Dot(ofParents).Mul(k.one("p.rho")).Mul(per.At(1))
	labour = workers.Mul(k.one("s.perStart"))
	scale := labour.Mul(k.one("p.theta")).Min(k.one("p.aStar")).Mul(k.one("p.techShock"))
	return k.set("s.growth", education.MulAdd(per.At(0), informal).Mul(scale)), labour, informal
}

func overChildhood(g value) value {
	factor := g.Add(1)
	return factor.Mul(factor).MulSub(factor, 1)
}

// start sets the state at step 0, with born and grown as the cohorts aged 0-4 and 5-9.
func (k kernel) start() {
	for a := range groups {
		k.Field("s.female").From(a).Store(k.Field("in.female").At(a))
		k.Field("s.male").From(a).Store(k.Field("in.male").At(a))
	}
	k.set("s.perStart", k.set("s.total", k.sizes(0, groups).Sum()).Reciprocal())
	k.set("s.technology", k.Constant(1))
	k.set("s.fault", k.Constant(0))
	education := k.set("s.education",
		k.Field("in.missingEducation").Load(retired).MulAdd(k.one("p.education0"), k.Field("in.givenEducation").Load(retired)))

	growth, _, informal := k.innovate()
	q := education.Slice(adult, adult+parents).Add(informal)
	steady := q.Add(overChildhood(growth)).Reciprocal().Mul(q)
	k.set("s.humanCapital",
		steady.MulAdd(k.Field("in.missingHumanCapital").From(adult).Load(parents), k.Field("in.givenHumanCapital").From(adult).Load(parents)))

	technology := k.Constant(1)
	for a, child := range []string{"born", "grown"} {
		technology = technology.Div(growth.Add(1))
		k.bringUp(child, technology, education.At(a).Add(informal))
	}
	k.set("s.childEducation", education.At(2).Add(informal)) // for raise
	k.forgetRoots()
}

// raise completes start, with born as the cohort aged 10-14 and grown as that aged 5-9.
func (k kernel) raise() {
	k.bringUp("born", k.one("grown.technology").Div(k.one("s.growth").Add(1)), k.one("s.childEducation"))
}

func (k kernel) bringUp(child string, technology, education value) {
	k.set(child+".technology", technology)
	k.set(child+".weight", k.Constant(1.0/parents).Repeat(parents))
	k.set(child+".education", education.Repeat(parents))
}

// derive works out what depends on the parameters alone.
func (k kernel) derive() {
	k.set("s.rootTau", k.each("p.tau").Sqrt())
	gamma := k.one("p.gamma")
	k.set("s.odds", gamma.Div(gamma.From(1)).Log())
}

// reskill recomputes H^−α for a new α. Each group gets exactly what educate gave it for the same α.
func (k kernel) reskill() {
	var logs value
	for i := range parents {
		logs = logs.Join(k.Field("s.humanCapital").At(i).Log())
	}
	k.set("s.inverseSkill", logs.Mul(k.one("p.alpha").From(0)).Exp())
}

// educate works out technology's growth, the two factors of income, and the price of a child.
func (k kernel) educate() {
	growth, labour, _ := k.innovate()
	technology, alpha, rho := k.set("born.technology", k.one("s.technology")), k.one("p.alpha"), k.one("p.rho")
	rootReturn := growth.Mul(rho.From(1)).Sqrt()

	logs := k.one("s.humanCapital").Log().Join(technology.Mul(k.one("p.land")).Div(labour).Log())
	powers := logs.Mul(alpha.From(0).Join(alpha.Sub(1))).Exp()
	k.set("s.inverseSkill", powers.At(0))
	k.set("s.inverseYield", powers.At(1))

	tau := k.each("p.tau")
	informal := tau.Mul(rho)
	education := k.set("s.childEducation", k.each("s.rootTau").MulSub(rootReturn, informal).Max(0))
	k.set("born.education", education.Add(informal))
	k.set("s.perPrice", education.Add(tau).Reciprocal())
	k.set("s.onChild", k.one("p.gamma").Repeat(parents))
}

// advance sets fertility, and moves on one step.
func (k kernel) advance(migrants bool) {
	asfr := k.setFertility()
	births := asfr.Dot(k.Field("s.female").From(adult).Load(parents)).Mul(k.one("in.yearsAtStart"))

	settle := func(sex string, a int, people value) {
		field := map[string]string{"Female": "s.female", "Male": "s.male"}[sex]
		if people = people.Mul(k.Field("in.into" + sex).At(a)); migrants {
			people = people.Add(k.Field("in.migrants" + sex).At(a)).Max(people.Mul(cohort.LeastStaying))
		}
		k.Field(field).From(a).Store(people)
	}
	female, male := k.Field("s.female"), k.Field("s.male")
	settle("Female", groups-1, female.At(groups-2).Add(female.At(groups-1)))
	settle("Male", groups-1, male.At(groups-2).Add(male.At(groups-1)))
	for a := groups - 2; a > 0; a-- {
		settle("Female", a, female.At(a-1))
		settle("Male", a, male.At(a-1))
	}
	births = asfr.Dot(female.From(adult).Load(parents)).MulAdd(k.one("in.yearsAtEnd"), births)
	settle("Female", 0, births)
	settle("Male", 0, births)

	humanCapital := k.passOnSkills()
	technology := k.set("s.technology", k.one("s.technology").Mul(k.one("s.growth").Add(1)))
	workers := k.set("s.workers", k.sizes(adult, retired).Sum())
	total := k.set("s.total", k.sizes(0, adult).Join(k.sizes(retired, groups), workers).Sum())
	k.check(total.Join(technology, humanCapital))
}

// check records a fault where any of v is not finite.
func (k kernel) check(v value) { k.set("s.fault", v.Sum().MulAdd(0, k.one("s.fault"))) }

func (k kernel) setFertility() (asfr value) {
	squeeze := k.one("p.subsistence").Mul(k.one("s.inverseYield"))
	affordable := k.each("s.inverseSkill").Mul(k.each("in.subsistence")).MulFrom(squeeze, 1)
	k.check(affordable) // Min would drop a NaN here
	children := k.each("s.onChild").Min(affordable).Max(0).Mul(k.each("s.perPrice"))

	size := k.sizes(adult, adult+parents)
	bornTo := size.Mul(children)
	all := bornTo.Sum()
	zero := k.Constant(0)
	perChild, even := zero.IfLess(all, all.Reciprocal(), 0), zero.IfLess(all, 0, 1.0/parents)
	k.set("born.weight", bornTo.MulAdd(perChild, even))

	perWoman := k.one("in.perWoman").Div(k.Field("s.female").From(adult).Load(parents).Sum())
	asfr = k.set("s.asfr", bornTo.MulAdd(perWoman, children.Mul(k.one("in.perParent"))))
	sum := asfr.Sum()
	k.set("s.tfr", sum.Mul(cohort.Width))
	perSum := zero.IfLess(sum, sum.Reciprocal(), 0)
	k.set("s.share", asfr.Mul(perSum))
	k.check(perChild.Join(perSum))
	return asfr
}

// passOnSkills ages what each generation carries, and returns the human capital of the new adults.
func (k kernel) passOnSkills() value {
	shift := func(path string, n int) {
		for a := n - 1; a > 0; a-- {
			k.Field(path).From(a).Store(k.Field(path).At(a - 1))
		}
	}
	shift("s.education", retired)
	shift("s.humanCapital", parents)
	shift("s.inverseSkill", parents)
	k.set("s.education", k.each("born.weight").Dot(k.each("s.childEducation")))

	erosion := k.one("s.technology").Div(k.one("grown.technology")).Sub(1)
	q := k.each("grown.education")
	return k.set("s.humanCapital", q.Add(erosion).Reciprocal().Dot(q.Mul(k.each("grown.weight"))))
}
