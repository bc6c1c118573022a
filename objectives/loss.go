package objectives

// Loss says how a target's errors are summed. The loss is the weighted sum of
// these terms over the targets, each on its target's scale.
type Loss string

// The losses.
const (
	MSE Loss = "mse" // mean squared error
	MAD Loss = "mad" // mean absolute deviation
)
