import express from 'express';
import {
  controllerAdvice,
  createBinding,
  dtoOf,
  Integer,
  Min,
  NotBlank,
  optional,
  required,
  Validator,
} from 'express-databinder';

const Product = dtoOf('Product', {
  id: required(Integer, { readOnly: true }),
  name: required(String, NotBlank()),
  unitPrice: required(Number, Min(0)),
  unitsInStock: optional(Integer, Min(0), { default: 0 }),
});

const stockLimit = Validator.forInstanceOf(
  Product,
  ({ unitPrice = 0, unitsInStock = 0 }, errors) => {
    if (unitPrice >= 1000 && unitsInStock > 99) errors.rejectValue('unitsInStock', 'stock.tooHigh');
  },
);

const { body, responds } = createBinding({ validators: [stockLimit] });

const app = express();
app.post('/products', body(Product), responds({ 201: Product }), (req, res) => {
  res.status(201).json({ ...req.body, id: 1 }); // both hold only declared fields
});
app.use(controllerAdvice({ messages: { en: { 'stock.tooHigh': 'at most 99 at this price' } } }));

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
server.on('listening', () => {
  const { port } = server.address();
  const product = '{"name":"","unitPrice":1500,"unitsInStock":150}';
  console.log(`curl 127.0.0.1:${port}/products -H content-type:application/json -d '${product}'`);
});
