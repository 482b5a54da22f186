export { loadPriceFunction as tariffFor } from './budget/price.js'
