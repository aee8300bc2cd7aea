import express from 'express';
import {
  controllerAdvice,
  createBinding,
  Field,
  Integer,
  Min,
  NotBlank,
  Validator,
} from 'express-databinder';

class Product {
  @Field(Integer, { readOnly: true }) id!: number;
  @NotBlank() name!: string;
  @Field(Number) @Min(0) unitPrice!: number;
  @Field(Integer) @Min(0) unitsInStock = 0;
}

const stockLimit = Validator.forInstanceOf(
  Product,
  ({ unitPrice = 0, unitsInStock = 0 }, errors) => {
    if (unitPrice >= 1000 && unitsInStock > 99) errors.rejectValue('unitsInStock', 'stock.tooHigh');
  },
);

const { body, responds } = createBinding({ requiredByDefault: true, validators: [stockLimit] });

const app = express();
app.post('/products', body(Product), responds({ 201: Product }), (req, res) => {
  res.status(201).json({ ...req.body, id: 1 }); // both are typed, and hold only declared fields
});
app.use(controllerAdvice({ messages: { en: { 'stock.tooHigh': 'at most 99 at this price' } } }));

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
server.on('listening', () => {
  const { port } = server.address() as { port: number };
  const product = '{"name":"","unitPrice":1500,"unitsInStock":150}';
  console.log(`curl 127.0.0.1:${port}/products -H content-type:application/json -d '${product}'`);
});
